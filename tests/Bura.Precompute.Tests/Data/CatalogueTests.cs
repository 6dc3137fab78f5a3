using System.Globalization;
using System.Text.RegularExpressions;
using Bura.Tool;

namespace Bura.Precompute.Tests;

public class CatalogueTests
{
    private static readonly Dictionary<EntrySpecification, Entry> Entries =
        PaperCatalogue.Specifications.ToDictionary(
            specification => specification, specification => Stored(EntryNames.ShortName(specification)));

    [Fact]
    public void TheFolderHoldsThePapersEntriesAndNoOthers()
    {
        Assert.Equal(
            [360, 288, 144], Entries.Keys.CountBy(specification => specification.Kind).Select(pair => pair.Value));
        Assert.Equal(792, Directory.GetFiles(Repository.PathTo("precompute/data/catalogue")).Length);
        Assert.All(Entries, pair => Assert.Equal(pair.Key, pair.Value.Specification));
    }

    [Fact]
    public void EveryGoodCellOfThePapersTablesAgrees()
    {
        List<string[]> cells = [.. ReferenceRows("paper-tables.csv").Where(row => row[9] == "ok")];
        Assert.Equal(5298, cells.Count);
        foreach (string[] cell in cells)
        {
            var kind = Enum.Parse<EntryKind>(cell[1], ignoreCase: true);
            ExactNumber baseQ = kind == EntryKind.Ura1 ? ExactNumber.FromInteger(Integer(cell[2]) / 2) : null;
            Entry entry = Entries[
                new(
                    kind,
                    ExactNumber.Parse(cell[4]),
                    ExactNumber.Parse(cell[2]),
                    ExactNumber.Parse(cell[3]),
                    Integer(cell[5]),
                    baseQ)
            ];
            int j = Integer(cell[7]);
            EDecimal ours = cell[6] == "pole" ? entry.Poles[j - 1] : j == 0 ? entry.C0 : entry.Residues[j - 1];
            Assert.True(
                Decimals.Format(ours, 3) == Decimals.Format(EDecimal.FromString(cell[8]), 3),
                $"{string.Join(",", cell)}: {ours}");
        }
    }

    [Theory]
    [InlineData("q000d0a25k7", 30, 1e-21)]
    [InlineData("q000d8a50k6", 26, 1e-13)]
    public void ThePapersExamplesAgreeAsFarAsTheyAreRight(string name, int count, double tolerance)
    {
        Entry entry = Stored(name);
        List<string[]> rows = [.. ReferenceRows("paper-examples.csv").Where(row => row[0] == name)];
        Assert.Equal(count, rows.Count);
        foreach (string[] row in rows)
        {
            int j = Integer(row[2]) - 1;
            EDecimal ours = row[1] switch
            {
                "c0" => entry.C0,
                "constant" => entry.Constant,
                "pole" => entry.Poles[j],
                "residue" => entry.Residues[j],
                "shift" => entry.Shifts[j],
                _ => entry.Weights[j],
            };
            Assert.InRange(RelativeDifference(ours, EDecimal.FromString(row[3])), 0, tolerance);
        }
    }

    [Theory]
    [InlineData("q100d0a25k8", "3.14937e-05")]
    [InlineData("q200d0a25k7", "2.58446e-05")]
    [InlineData("q200d0a25k8", "1.71385e-05")]
    [InlineData("q400d0a25k7", "1.34170e-05")]
    [InlineData("q400d0a25k8", "9.00104e-06")]
    public void TheFiveThatThePaperLacksAreThere(string name, string error) =>
        Assert.Equal(error, Decimals.Format(Stored(name).Error, 6));

    [Fact]
    public void NoErrorBetweenTheExtremalPointsIsAboveTheBound() =>
        Assert.All(
            Entries.Values,
            entry =>
                Assert.InRange(
                    SampledError(InDoubles(entry), Math.Max(1e-30, entry.Specification.Delta.ToDouble()), 1000),
                    0,
                    entry.ErrorBound));

    [Fact]
    public void ExportedSourceHoldsTheCorrectlyRoundedDoubles() => Assert.All(Entries.Values, entry =>
    {
        string source = SourceFormats.Python(entry, Decimals.DoubleDigits);
        var literals = Regex
            .Matches(source, @"^ +(\S+),$", RegexOptions.Multiline)
            .Select(line => line.Groups[1].Value);
        EDecimal[] stored = [.. entry.Shifts, .. entry.Weights, .. entry.Poles, .. entry.Residues];

        // The platform's parser rounds correctly, and shares nothing with the product's conversion.
        Assert.Equal(stored.Select(value => Double(value.ToString())), literals.Select(Double));
    });

    private static double Double(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private static int Integer(string text) => int.Parse(text, CultureInfo.InvariantCulture);
}
