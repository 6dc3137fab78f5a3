namespace Bura.Precompute.Tests;

/// <summary>A program can tell refusals apart without reading their text.</summary>
public class CauseTests
{
    private static readonly string Text = File.ReadAllText(ReferencePath("version1.bura"));

    [Theory]
    [InlineData("q000d8a150k6", PrecomputeFault.BadName)]
    [InlineData("q000d0a001k20", PrecomputeFault.BeyondDoubles)]
    [InlineData("relative-d250a50k2", PrecomputeFault.DegreeTooLow)]
    public void ARequestIsRefusedWithItsCause(string name, PrecomputeFault cause) =>
        AssertRefused(cause, null, () => EntryCalculator.Compute(EntryNames.Parse(name)));

    [Theory]
    [InlineData("0,5", PrecomputeFault.BadNumber)]
    [InlineData("1.5", PrecomputeFault.OutOfRange)]
    public void AParameterIsRefusedWithItsCause(string alpha, PrecomputeFault cause) =>
        AssertRefused(cause, null, () => Specify(EntryKind.Bura, alpha, "0", "0", 3));

    [Theory]
    [InlineData("bura-entry 1", "\n\nbura-entry 2", PrecomputeFault.LaterFormat, 3)]
    [InlineData("bura-entry 1", "<html>", PrecomputeFault.DamagedFile, 1)]
    [InlineData("alpha 0.75", "alpha 0,75", PrecomputeFault.DamagedFile, 3)]
    [InlineData("degree 3", "degree 4", PrecomputeFault.DamagedFile, 17)]
    public void AFileIsRefusedWithItsCauseAndLine(string before, string after, PrecomputeFault cause, int line) =>
        AssertRefused(cause, line, () => EntryFile.Read(Text.Replace(before, after)));

    [Fact]
    public void AForgedEntryFailsItsCertificate() =>
        AssertRefused(
            PrecomputeFault.FailedCertificate, null, () => Certificate.Check(EntryFile.Read(Text) with { C0 = 42 }));

    private static void AssertRefused(PrecomputeFault cause, int? line, Action work)
    {
        var refusal = Assert.Throws<PrecomputeException>(work);
        Assert.Equal((cause, line), (refusal.Cause, refusal.Line));
    }
}
