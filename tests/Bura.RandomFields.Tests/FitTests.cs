using Bura.RandomFields.Fitting;
using MathNet.Numerics.Statistics;
using static Bura.RandomFields.Tests.Cases;

namespace Bura.RandomFields.Tests;

public class FitTests
{
    [Fact]
    public void OneSimulationGivesItsParametersBack()
    {
        var truth = new KnownParameters { Smoothness = 0.9, Range = 0.02, Sigma = 2, Noise = 0.3 };
        Mesh mesh = Grid.UnitInterval(1000).Triangulate();
        var (sites, values) = Simulate(mesh, truth, 2000);
        using var kriging = Kriging.Fit(mesh, new(sites, values), null, OneThread);
        Assert.Empty(kriging.Warnings);
        foreach (var (found, right) in Four(kriging).Zip([truth.Smoothness, truth.Range, truth.Sigma, truth.Noise]))
        {
            // The second limit keeps a large standard error from excusing anything.
            Assert.Equal(right.Value, found.Value, 3 * found.StandardError);
            Measure.AtMost(found.StandardError, 0.2 * right.Value, $"standard error of the {found.Name}");
        }
    }

    // In the plane the estimates fall on both sides of a whole exponent.
    [ExhaustiveTheory]
    [InlineData(1, 0.9, 0.05, 40)]
    [InlineData(2, 1.1, 0.25, 24)]
    public void OverManySimulationsTheFitRecoversTheParametersAndIntervalsCover(
        int dimension, double smoothness, double range, int runs)
    {
        Mesh mesh = (dimension == 1 ? Grid.UnitInterval(400) : Grid.UnitSquare(18)).Triangulate();
        using var field = new MaternField(mesh, smoothness, range, 2, OneThread with { Tolerance = 1e-5 });
        double[] truth = [smoothness, range, 2, 0.3];
        List<double[]> scores = [];
        List<double> misses = [];
        for (int seed = 0; seed < runs; seed++)
        {
            double[] sample = field.Sample(seed);
            Position[] sites = Scatter(mesh, 600, seed), targets = Scatter(mesh, 100, 100 + seed);

            // With a mean to find as well, maximum likelihood is known to shorten the range.
            double[] values = [.. Observe(mesh, sample, sites, 0.3, 200 + seed).Select(value => value - 10)];
            using var kriging = Kriging.Fit(mesh, new(sites, values, Trend.None), null, OneThread);
            Assert.True(kriging.IsConverged);
            scores.Add([.. Four(kriging).Zip(
                truth, (found, value) => Math.Log(found.Value / value) * found.Value / found.StandardError)]);
            Prediction prediction = kriging.Predict(targets);
            misses.AddRange(Observe(mesh, sample, targets, 0, 0)
                .Select((value, i) => (value - 10 - prediction.Mean[i]) / prediction.StandardDeviation[i]));
        }

        // Each score is standard normal, so these are three of their own standard errors.
        for (int i = 0; i < truth.Length; i++)
        {
            Assert.InRange(scores.Average(score => score[i]), -3 / Math.Sqrt(runs), 3 / Math.Sqrt(runs));
            Assert.Equal(1, scores.Select(score => score[i]).StandardDeviation(), 3 / Math.Sqrt(2 * runs));
        }

        Assert.InRange(scores.SelectMany(score => score).Average(z => Math.Abs(z) < 1.96 ? 1 : 0), 0.88, 1);
        Assert.InRange(misses.Average(z => Math.Abs(z) < 1.96 ? 1 : 0), 0.93, 0.97);
    }

    public static TheoryData<int> Subsets => [.. Enumerable.Range(1, 15)];

    [Theory]
    [MemberData(nameof(Subsets))]
    public void AnySubsetOfTheParametersIsFittedToAMaximum(int free)
    {
        Mesh mesh = Grid.UnitSquare(12).Triangulate();
        var (sites, values) = Simulate(mesh, Usual, 300);
        var data = new Observations(sites, values);
        double? Given(int i, double? value) => (free >> i) % 2 == 1 ? null : value;
        var options = OneThread with { Tolerance = 1e-3 };
        using var kriging =
            Kriging.Fit(mesh, data, Known([Given(0, 0.7), Given(1, 0.4), Given(2, 2), Given(3, 0.3)]), options);
        Assert.True(kriging.IsConverged);
        Assert.Empty(kriging.Warnings);
        foreach (var (moved, index) in Four(kriging).Select((estimate, i) => (estimate, i)))
        {
            Assert.Equal(Given(index, 0) is null, moved.IsFitted);
            foreach (double share in moved.IsFitted ? new[] { -0.3, 0.3 } : [])
            {
                double?[] nearby =
                    [.. Four(kriging).Select(e => e == moved ? e.Value + (share * e.StandardError) : e.Value)];
                using var other = Kriging.Fit(mesh, data, Known(nearby), options);
                Measure.AtMost(other.LogLikelihood, kriging.LogLikelihood, $"likelihood with another {moved.Name}");
            }
        }
    }

    [Fact]
    public void DataWithoutNoiseEndOnTheLimitAndSaySo()
    {
        using var field = new MaternField(Square, 0.5, 0.5, 1, OneThread);
        Position[] sites = Scatter(Square, 500, 1);
        double[] values = Observe(Square, field.Sample(1), sites, 0, 0);
        using var kriging = Kriging.Fit(Square, new(sites, values), null, OneThread);
        Assert.True(kriging.IsConverged);
        Assert.Contains(
            "noise ended on its lower limit", Assert.Single(kriging.Warnings).Message, StringComparison.Ordinal);
        Assert.True(double.IsNaN(kriging.Noise.StandardError));
        Assert.Equal(0.5, kriging.Smoothness.Value, 3 * kriging.Smoothness.StandardError);
        Measure.AtMost(Measure.RelativeError(values, kriging.Predict(sites).Mean), 1e-5, "misfit");

        using var given = Kriging.Fit(Square, new(sites, values), new() { Noise = 0 }, OneThread);
        Assert.Equal(WarningCause.NoiseRaised, Assert.Single(given.Warnings).Cause);
        Assert.Equal(kriging.Range.Value, given.Range.Value, 0.2 * kriging.Range.StandardError);
    }

    // So many observations take the tapered search, which must end where the full likelihood has its top.
    [ExhaustiveFact]
    public void AnImageIsFittedToTheTopOfTheFullLikelihood()
    {
        Mesh mesh = Grid.UnitSquare(100).Triangulate();
        using var field = new MaternField(mesh, 0.5, 0.5, 2, OneThread);
        Position[] pixels = Vertices(mesh);
        var data = new Observations(pixels, Observe(mesh, field.Sample(3), pixels, 0.2, 4));
        using var kriging = Kriging.Fit(mesh, data, new() { Range = 0.5 }, OneThread);
        Assert.Empty(kriging.Warnings);
        Assert.All(
            Four(kriging).Zip([0.5, 0.5, 2, 0.2]),
            pair => Assert.Equal(pair.Second, pair.First.Value, 3 * pair.First.StandardError));
        foreach (int sign in new[] { -1, 1 })
        {
            double smoothness = kriging.Smoothness.Value + (sign * kriging.Smoothness.StandardError);
            using var other =
                Kriging.Fit(mesh, data, Known([smoothness, 0.5, kriging.Sigma.Value, kriging.Noise.Value]), OneThread);
            Measure.AtMost(other.LogLikelihood, kriging.LogLikelihood, "likelihood one error away");
        }
    }

    [Fact]
    public void PureNoiseAndAnalyticDataAreBothFlagged()
    {
        Mesh mesh = Grid.UnitInterval(200).Triangulate();
        Position[] sites = Scatter(mesh, 80, 1);
        using var white = Kriging.Fit(mesh, new(sites, Measure.Noise(80, 2)), null, OneThread);
        Assert.Contains(
            white.Warnings,
            w => w.Cause is WarningCause.FitOnLimit or WarningCause.FitUndetermined or WarningCause.RangeBelowSpacing);

        using var smooth = Kriging.Fit(mesh, new(sites, [.. sites.Select(p => Math.Sin(5 * p.X))]), null, OneThread);
        Assert.Contains(smooth.Warnings, w => w.Cause is WarningCause.FitOnLimit or WarningCause.FitNotConverged);
        Assert.Equal(Math.Sin(2.5), smooth.Predict([new(0.5)]).Mean[0], 1e-3);
    }

    [Fact]
    public void ASearchThatIsBlockedOnItsWayUpHasNotConverged()
    {
        var slope = new Walled();
        var ascent = new TrustRegionSearch([new(0, -10, 10)], slope, _ => { });
        Assert.False(ascent.Climb(slope.At([0], false), 1e-3, endsFresh: true));
        Assert.True(ascent.IsBlocked);
        Assert.InRange(ascent.Around.Centre.Point[0], 1.3, 1.5);
    }

    [Fact]
    public void AFitReportsItsStepsAndCanBeCancelled()
    {
        var (sites, values) = Simulate(Square, Usual, 100);
        using var source = new CancellationTokenSource();
        var options = OneThread with { Progress = new Canceller(source), CancellationToken = source.Token };
        Assert.Throws<OperationCanceledException>(() => Kriging.Fit(Square, new(sites, values), null, options));
    }

    private static Estimate[] Four(Kriging kriging) =>
        [kriging.Smoothness, kriging.Range, kriging.Sigma, kriging.Noise];

    private static KnownParameters Known(double?[] p) =>
        new() { Smoothness = p[0], Range = p[1], Sigma = p[2], Noise = p[3] };

    private sealed class Walled : ILikelihood
    {
        public Trial At(double[] point, bool isNeighbour) =>
            point[0] > 1.5 ? null : new(point, default, -Math.Pow(point[0] - 4, 2));
    }

    private sealed class Canceller(CancellationTokenSource source) : IProgress<FitStep>
    {
        public void Report(FitStep value) => source.Cancel();
    }
}
