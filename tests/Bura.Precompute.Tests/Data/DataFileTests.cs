namespace Bura.Precompute.Tests;

public class DataFileTests
{
    private static readonly string EntryText = File.ReadAllText(ReferencePath("version1.bura"));
    private static readonly string FamilyText = File.ReadAllText(ReferencePath("version1.family"));

    [Fact]
    public void VersionOneFilesAlwaysOpen()
    {
        Entry entry = EntryFile.Read(EntryText);
        Certificate.Check(entry);
        Assert.Equal(EntryNames.Parse("qq11d6a75k3"), entry.Specification);

        Family family = FamilyFile.Read(FamilyText);
        FamilyCertificate.Check(family);
        Assert.Equal((1, 4), (family.Decades, family.Degree));
    }

    [Theory]
    [InlineData("\uFEFF", "\r\n")]
    [InlineData("", "\r")]
    [InlineData("\n\n", " \t\n\n")]
    public void LineEndsBlanksAndAByteOrderMarkDoNotMatter(string start, string lineEnd) =>
        Assert.Equal(EntryText, EntryFile.Write(EntryFile.Read(start + EntryText.Replace("\n", lineEnd))));

    [Theory]
    [InlineData("alpha 0.75", "alpha 0.76", "the checksum does not match")]
    [InlineData("bura-entry 1", "bura-entry 2", "Line 1: the file has format version 2")]
    [InlineData("bura-entry 1", "<html>", "Line 1: this is not a Bura data file")]
    [InlineData("alpha 0.75", "alpha 0,75", "Line 3: '0,75' is not a number")]
    [InlineData("degree 3", "degree 2000000000", "Line 7: expected a whole number from 1 to 100")]
    [InlineData("degree 3", "degree 4", "Line 17: expected a number of 30 digits for 'shifts', but found 'weights'")]
    public void AnEditIsReportedWithItsLine(string before, string after, string message) =>
        Assert.Contains(
            message,
            Assert.Throws<PrecomputeException>(() => EntryFile.Read(EntryText.Replace(before, after))).Message);

    [Fact]
    public void AnEmptyFileIsCalledSo() =>
        Assert.Contains("the file is empty", Assert.Throws<PrecomputeException>(() => EntryFile.Read("\n")).Message);

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void AMutatedFileGivesTheSameDataOrOurOwnError(bool isEntry)
    {
        string original = isEntry ? EntryText : FamilyText;
        var random = new Random(7);
        int refused = 0;
        for (int trial = 0; trial < 2000; trial++)
        {
            string text = Mutate(original, random);
            try
            {
                Assert.Equal(
                    original,
                    isEntry ? EntryFile.Write(EntryFile.Read(text)) : FamilyFile.Write(FamilyFile.Read(text)));
            }
            catch (PrecomputeException problem)
            {
                Assert.Matches(@"^Line \d+: ", problem.Message);
                refused++;
            }
        }

        Assert.InRange(refused, 1900, 2000);
    }

    [Fact]
    public void WildNumbersUnderAFreshChecksumFailCleanly()
    {
        string[] wild = ["0", "1e99999", "-1e99999", "1e-99999", "1e300", "-1e-300", "1", "-1", "0.5"];
        Entry entry = EntryFile.Read(EntryText);
        var random = new Random(11);
        for (int trial = 0; trial < 300; trial++)
        {
            EDecimal value = EDecimal.FromString(wild[random.Next(wild.Length)]);
            EDecimal[] Spoil(IReadOnlyList<EDecimal> values)
            {
                EDecimal[] spoilt = [.. values];
                spoilt[random.Next(spoilt.Length - 1)] = value;
                return spoilt;
            }

            Entry forged = random.Next(8) switch
            {
                0 => entry with { Error = value },
                1 => entry with { Constant = value },
                2 => entry with { Shifts = Spoil(entry.Shifts) },
                3 => entry with { Weights = Spoil(entry.Weights) },
                4 => entry with { Zeros = Spoil(entry.Zeros) },
                5 => entry with { Numerator = Spoil(entry.Numerator) },
                6 => entry with { BasePoints = Spoil(entry.BasePoints) },
                _ => entry with { ExtremalPoints = Spoil(entry.ExtremalPoints) },
            };
            Assert.Throws<PrecomputeException>(() => Certificate.Check(EntryFile.Read(EntryFile.Write(forged))));
        }
    }
}
