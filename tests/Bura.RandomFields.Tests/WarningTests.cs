using static Bura.RandomFields.Tests.Cases;

namespace Bura.RandomFields.Tests;

/// <summary>Every warning is on the object that gives the results, before and after each way of getting one.</summary>
public class WarningTests
{
    private static readonly Mesh Line = Grid.UnitInterval(200).Triangulate();
    private static readonly Position[] Sites = Scatter(Line, 40, 1);

    [Theory]
    [InlineData(0.7, 0.4, 1e-3, null)]
    [InlineData(0.7, 1e-3, 1e-3, WarningCause.RangeBelowSpacing)]
    [InlineData(0.7, 3, 1e-3, WarningCause.RangeBeyondDomain)]
    [InlineData(2.8, 0.9, 1e-8, WarningCause.ToleranceMissed)]
    public void GivenParametersThatDoNotSuit(double smoothness, double range, double tolerance, WarningCause? cause)
    {
        WarningCause[] expected = cause is null ? [] : [cause.Value];
        FieldOptions options = OneThread with { Tolerance = tolerance };
        using var field = new MaternField(Line, smoothness, range, 1, options);
        AssertAfterEach(
            () => Assert.Equal(expected, field.Warnings.Select(warning => warning.Cause)),
            () => field.Sample(1),
            () => field.GetVariances(),
            () => field.MultiplyCovariance(Measure.Ones(Line.VertexCount)));

        KnownParameters known = Usual with { Smoothness = smoothness, Range = range };
        AssertKrigingWarns(expected, Measure.Noise(Sites.Length, 2), known, options);
    }

    [Fact]
    public void ANoiseThatWasRaised() => AssertKrigingWarns(
        [WarningCause.NoiseRaised], Measure.Noise(Sites.Length, 2), Usual with { Noise = 0 }, OneThread);

    [Fact]
    public void AFitOnALimitBesideAWarningOfTheMesh() => AssertKrigingWarns(
        [WarningCause.FitOnLimit, WarningCause.RangeBeyondDomain],
        [.. Sites.Select(p => p.X)],
        Usual with { Range = 3, Noise = null },
        OneThread);

    private static void AssertKrigingWarns(
        WarningCause[] expected, double[] values, KnownParameters known, FieldOptions options)
    {
        using var kriging = Kriging.Fit(Line, new(Sites, values), known, options);
        AssertAfterEach(
            () => Assert.Equal(expected, kriging.Warnings.Select(warning => warning.Cause)),
            () => kriging.Sample(Sites, count: 1, seed: 1),
            () => kriging.Predict(Sites));
    }

    private static void AssertAfterEach(Action assert, params Action[] uses)
    {
        assert();
        foreach (Action use in uses)
        {
            use();
            assert();
        }
    }
}
