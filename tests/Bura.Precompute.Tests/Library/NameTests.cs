using System.Globalization;

namespace Bura.Precompute.Tests;

public class NameTests
{
    [Theory]
    [InlineData("Q000.D8.A50.K6", "q000d8a50k6", "BURA with alpha = 0.5, q = 0, delta = 1e-8, k = 6")]
    [InlineData("Ura0.Q100.D0.A25.K5", "ura0-q100d0a25k5", "0-URA with alpha = 0.25, q = 100, delta = 0, k = 5")]
    [InlineData(
        "Ura1.QQ11.D6.A75.K4", "qq11d6a75k4", "1-URA from q0 = 100 with alpha = 0.75, q = 200, delta = 1e-6, k = 4")]
    [InlineData(
        "Relative.D10.A375.K16", "relative-d10a375k16",
        "relative BURA with alpha = 0.375, q = 0, delta = 1e-10, k = 16")]
    [InlineData("Q050.D10.A37.K12", "q050d10a37k12", "BURA with alpha = 0.37, q = 50, delta = 1e-10, k = 12")]
    [InlineData(
        "Relative.Q5000.D1.A05.K100", "relative-q5000d1a05k100",
        "relative BURA with alpha = 0.05, q = 5000, delta = 0.1, k = 100")]
    public void BothSpellingsMeanTheSame(string typeName, string shortName, string meaning)
    {
        Assert.True(EntryNames.TryParseSegments(typeName.Split('.'), out EntrySpecification specification, out _));

        Assert.Equal(meaning, specification.ToString());
        Assert.Equal(typeName, EntryNames.TypeName(specification));
        Assert.Equal(shortName, EntryNames.ShortName(specification));
        Assert.All(
            [typeName, "Bura." + typeName, shortName, shortName.ToUpperInvariant()],
            name => Assert.Equal(specification, EntryNames.Parse(name)));
    }

    [Theory]
    [InlineData("Q0.D8.A50.K6", 0, "Write Q000.")]
    [InlineData("X000.D8.A50.K6", 0, "Ura0, Ura1 or Relative")]
    [InlineData("Q1000000000001.D8.A50.K6", 0, "at most 1e12")]
    [InlineData("Q000.D08.A50.K6", 1, "Write D8.")]
    [InlineData("Q000.D8.A5.K6", 2, "A50 for alpha = 0.5, or A05")]
    [InlineData("Q000.D8.A500.K6", 2, "Write A50 for alpha = 0.5.")]
    [InlineData("Q000.D8.A100.K6", 2, "below 1")]
    [InlineData("Q000.D8.A150.K6", 2, "cannot be 1.5:")]
    [InlineData("Q000.D8.A150.K6", 2, "Write A15 for alpha = 0.15.")]
    [InlineData("Q000.D8.A2000.K6", 2, "cannot be 2:")]
    [InlineData("Q000.D8.A1250.K6", 2, "cannot be 1.25:")]
    [InlineData("Q000.D8.A050.K6", 2, "Write A05 for alpha = 0.05, or A50 for 0.5.")]
    [InlineData("Q000.D8.A03750.K6", 2, "Write A0375 for alpha = 0.0375, or A375 for 0.375.")]
    [InlineData("Q000.D8.A00.K6", 2, "above 0")]
    [InlineData("Q000.D8.A50.K101", 3, "K1 to K100")]
    [InlineData("Q000.D8.A50", 3, "ends early")]
    [InlineData("Q000.D8.A50.K6.K7", 4, "Remove it")]
    [InlineData("Relative.D0.A50.K6", 1, "positive delta")]
    [InlineData("Ura0.Q000.D0.A50.K6", 1, "the BURA itself")]
    [InlineData("Ura1.QQ02.D0.A50.K6", 1, "QQ11")]
    public void AWrongNameBlamesItsSegment(string name, int segment, string cure)
    {
        Assert.False(EntryNames.TryParseSegments(name.Split('.'), out _, out NameError error));

        Assert.Equal(segment, error.Segment);
        Assert.Contains(cure, error.Message);
    }

    [Theory]
    [InlineData("1/3", "0", "0")]
    [InlineData("0.5", "2.5", "0")]
    [InlineData("0.5", "0", "3e-5")]
    public void SomeParametersHaveNoName(string alpha, string q, string delta) =>
        Assert.Null(EntryNames.ShortName(Specify(EntryKind.Bura, alpha, q, delta, 4)));

    [Fact]
    public void AMutatedNameGivesAnEntryOrOurOwnError()
    {
        string[] names = ["q000d8a50k6", "Bura.Ura0.Q100.D0.A25.K5", "qq22d6a75k4", "Relative.D10.A375.K16"];
        var random = new Random(5);
        int accepted = 0;
        for (int trial = 0; trial < 6000; trial++)
        {
            string name = Mutate(names[trial % names.Length], random);
            if (EntryNames.TryParseSegments(name.Split('.'), out EntrySpecification exact, out _))
            {
                Assert.Equal(name, EntryNames.TypeName(exact));
            }

            EntrySpecification parsed = null;
            if (Record.Exception(() => parsed = EntryNames.Parse(name)) is { } problem)
            {
                Assert.DoesNotContain(Assert.IsType<PrecomputeException>(problem).Message, char.IsControl);
                continue;
            }

            Assert.Equal(parsed, EntryNames.Parse(EntryNames.ShortName(parsed)));
            accepted++;
        }

        Assert.InRange(accepted, 50, 3000);
    }

    [Theory]
    [InlineData("0.50", "0.5")]
    [InlineData("+.25", "0.25")]
    [InlineData("2/6", "1/3")]
    [InlineData("3/8", "0.375")]
    [InlineData("1E-08", "1e-8")]
    [InlineData("4e2", "400")]
    [InlineData("-0.0", "0")]
    public void ANumberHasOneSpelling(string text, string canonical)
    {
        Assert.Equal(canonical, ExactNumber.Parse(text).ToString());
        Assert.Equal(ExactNumber.Parse(canonical), ExactNumber.Parse(text));
    }

    [Theory]
    [InlineData("0,5")]
    [InlineData("1/0")]
    [InlineData("NaN")]
    [InlineData("1e999999999")]
    [InlineData("")]
    public void OtherTextIsNoNumber(string text) =>
        Assert.Contains("is not a number", Assert.Throws<PrecomputeException>(() => ExactNumber.Parse(text)).Message);

    [Fact]
    public void ADoubleMeansItsShortestDecimal()
    {
        Assert.Equal("0.37", ExactNumber.FromDouble(0.37).ToString());
        Assert.Equal("0.3333333333333333", ExactNumber.FromDouble(1.0 / 3).ToString());
    }

    [Theory]
    [InlineData("de-DE")]
    [InlineData("sv-SE")]
    [InlineData("tr-TR")]
    public void NoTextDependsOnTheCulture(string culture)
    {
        CultureInfo before = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = new CultureInfo(culture);
        try
        {
            Assert.Equal(
                File.ReadAllText(CataloguePath("q000d8a50k3")),
                EntryFile.Write(EntryCalculator.Compute(EntryNames.Parse("q000d8a50k3"))));
            Assert.True(EntryNames.Parse("RELATIVE-D8A50K3").IsRelative);
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }
}
