namespace Bura.Precompute.Tests;

public class CertificateTests
{
    private static readonly Dictionary<string, Func<Entry, Entry>> Damages = new()
    {
        ["error raised"] = entry => entry with { Error = Nudge(entry.Error, "1e-18") },
        ["error lowered"] = entry => entry with { Error = Nudge(entry.Error, "-1e-18") },
        ["c0"] = entry => entry with { C0 = Nudge(entry.C0) },
        ["constant"] = entry => entry with { Constant = Nudge(entry.Constant, "1e-20") },
        ["shift"] = entry => entry with { Shifts = Nudge(entry.Shifts) },
        ["weight"] = entry => entry with { Weights = Nudge(entry.Weights) },
        ["pole"] = entry => entry with { Poles = Nudge(entry.Poles) },
        ["residue"] = entry => entry with { Residues = Nudge(entry.Residues) },
        ["zero"] = entry => entry with { Zeros = Nudge(entry.Zeros) },
        ["numerator"] = entry => entry with { Numerator = Nudge(entry.Numerator) },
        ["denominator"] = entry => entry with { Denominator = Nudge(entry.Denominator) },
        ["extremal point"] = entry => entry with { ExtremalPoints = Nudge(entry.ExtremalPoints, "1e-18") },
        ["sign"] = entry => entry with { Residues = Nudge(entry.Residues, "-2") },
        ["interlacing"] = entry => entry with { Zeros = entry.Poles, Poles = entry.Zeros },
        ["interval"] = entry => entry with { ExtremalPoints = [EDecimal.Zero, .. entry.ExtremalPoints.Skip(1)] },
    };

    public static TheoryData<string> DamageNames => [.. Damages.Keys];

    [Theory]
    [MemberData(nameof(DamageNames))]
    public void ASlightlyWrongEntryFails(string damage) =>
        Assert.All(
            ["q001d8a50k4", "qq11d6a75k4"],
            name =>
                Assert.Contains(
                    "fails its certificate",
                    Assert.Throws<PrecomputeException>(() => Certificate.Check(Damages[damage](Stored(name)))).Message)
        );

    [Theory]
    [InlineData("q100d6a50k4", "q100d6a51k4")]
    [InlineData("q100d6a50k4", "q101d6a50k4")]
    [InlineData("q000d6a50k4", "relative-d6a50k4")]
    [InlineData("ura0-q200d6a50k4", "q200d6a50k4")]
    [InlineData("ura0-q200d6a50k4", "qq11d6a50k4")]
    public void AnEntryFailsUnderAnotherName(string name, string claimed) =>
        Assert.Throws<PrecomputeException>(() =>
            Certificate.Check(Stored(name) with { Specification = EntryNames.Parse(claimed) }));

    private static EDecimal Nudge(EDecimal value, string share = "1e-26") => value * (1 + EDecimal.FromString(share));

    private static EDecimal[] Nudge(IReadOnlyList<EDecimal> values, string share = "1e-26") =>
        [.. values.Select((value, j) => j == 2 ? Nudge(value, share) : value)];
}
