using MathNet.Numerics.LinearAlgebra;
using static Bura.RandomFields.Tests.Cases;

namespace Bura.RandomFields.Tests;

public class KrigingTests
{
    [Theory]
    [InlineData("line", 0.3, 0.2)]
    [InlineData("network", 0.3, 0.2)]
    [InlineData("holed", 0.5, 0.2)]
    [InlineData("holed", 0.5, 1e-3)]
    [InlineData("holed", 3, 0.01)]
    [InlineData("sphere", 60, 0.2)]
    [InlineData("cube", 0.6, 0.2)]
    public void EverythingAgreesWithDenseAlgebra(string shape, double range, double noise)
    {
        Mesh mesh = MeshOf(shape);
        var dense = new DenseModel(mesh);
        static double Height(Position p) => Math.Cos(3 * p.X);
        foreach (double nu in new[] { 0.05, 0.5, 0.8, 1 - 1e-9, 1, 1 + 1e-9, 1.5 - 1e-9, 1.5 + 1e-5, 2.3, 3 })
        {
            var known = new KnownParameters { Smoothness = nu, Range = range, Sigma = 2, Noise = noise };
            var (sites, values) = Simulate(mesh, known, 40);
            Position[] targets = [.. Scatter(mesh, 12, 2), .. sites[..3]];
            var exact = dense.Krige(known, sites, values, targets, _ => 1, Height);
            var data = new Observations(sites, values, Trend.Constant, ("height", [.. sites.Select(Height)]));
            foreach (double tolerance in new[] { 1e-2, 1e-6 })
            {
                using var kriging = Kriging.Fit(mesh, data, known, OneThread with { Tolerance = tolerance });
                Prediction prediction = kriging.Predict(targets, ("height", [.. targets.Select(Height)]));
                AssertAgreement(exact, kriging, prediction, data.Count, noise, tolerance);
                Assert.Equal(
                    kriging.CovarianceError > tolerance,
                    kriging.Warnings.Any(w => w.Cause == WarningCause.ToleranceMissed));
            }
        }
    }

    [Fact]
    public void DataOnVerticesPredictBothOnThemAndBetweenThem()
    {
        Mesh mesh = MeshOf("holed");
        Position[] sites = [.. Vertices(mesh).Where((_, i) => i % 3 > 0)];
        double[] values = Measure.Noise(sites.Length, 3);
        using var kriging =
            Kriging.Fit(mesh, new(sites, values, Trend.Linear), Usual, OneThread with { Tolerance = 1e-6 });
        foreach (Position[] targets in new[] { Vertices(mesh), Scatter(mesh, 20, 1), Vertices(mesh) })
        {
            var exact = new DenseModel(mesh).Krige(Usual, sites, values, targets, _ => 1, p => p.X, p => p.Y);
            AssertAgreement(exact, kriging, kriging.Predict(targets), sites.Length, Usual.Noise.Value, tolerance: 1e-6);
        }
    }

    [Fact]
    public void OneObservationWithNoTrendHasAClosedForm()
    {
        using var field = new MaternField(Square, 0.7, 0.4, 2, OneThread);
        double prior = field.GetVariances()[100], total = prior + 0.09;
        using var kriging = Kriging.Fit(Square, new([Square.GetVertex(100)], [3], Trend.None), Usual, OneThread);
        Assert.Equal(-(Math.Log(2 * Math.PI * total) + (9 / total)) / 2, kriging.LogLikelihood, 1e-9);
        Assert.Equal(3 * prior / total, kriging.Predict([Square.GetVertex(100)]).Mean[0], 1e-9);
        Assert.Empty(kriging.Trend);
    }

    [Fact]
    public void ConditionalSamplesHaveTheExactMeanAndCovariance()
    {
        const int Count = 2000;
        Mesh mesh = MeshOf("holed");
        var (sites, values) = Simulate(mesh, Usual, 8);
        Position[] targets = [.. Scatter(mesh, 6, 5), sites[0]];
        var exact = new DenseModel(mesh).Krige(Usual, sites, values, targets, _ => 1, p => p.X, p => p.Y);
        using var kriging = Kriging.Fit(mesh, new(sites, values, Trend.Linear), Usual, OneThread);
        double[][] samples = kriging.Sample(targets, Count, seed: 1);
        var errors = Matrix<double>.Build.Dense(targets.Length, Count, (i, j) => samples[j][i] - exact.Mean[i]);
        var white = exact.Covariance.Cholesky().Factor.Solve(errors);
        var excess = (white.TransposeAndMultiply(white) / Count) - Matrix<double>.Build.DenseIdentity(targets.Length);
        Measure.AtMost(excess.Enumerate().Max(Math.Abs), 4 * Math.Sqrt(2.0 / Count), "error of the covariance");
        Measure.AtMost(white.RowSums().AbsoluteMaximum() / Count, 4 / Math.Sqrt(Count), "error of the mean");
        Assert.Equal(samples[1][..2], kriging.Sample(targets.AsSpan(0, 2), 2, seed: 1)[1]);
    }

    // Large enough for fronts of several strips and bands, and for products that threads share.
    [Fact]
    public void OnALargerMeshThreadsChangeNoBitAndVariancesMatchSolves()
    {
        Mesh mesh = Grid.UnitSquare(48).Triangulate();
        var known = Usual with { Smoothness = 1.4 };
        var (sites, values) = Simulate(mesh, known, 300);
        Prediction Predict(double[] data, int threads)
        {
            using var kriging = Kriging.Fit(mesh, new(sites, data), known, new() { Threads = threads });
            return kriging.Predict(sites);
        }

        Prediction one = Predict(values, 1), three = Predict(values, 3);
        Assert.Equal(one.Mean, three.Mean);
        Assert.Equal(one.StandardDeviation, three.StandardDeviation);

        // The variance at an observation is noise² times its weight in its own prediction.
        double weight = Predict([.. values.Select((_, i) => i == 7 ? 1.0 : 0)], 1).Mean[7];
        Assert.Equal(0.3 * Math.Sqrt(weight), one.StandardDeviation[7], 1e-7);
    }

    /// <summary>
    /// Covariances within 1 ± ε move the log likelihood by about nε, and the mean by √n ε deviations.
    /// </summary>
    private static void AssertAgreement(
        DenseModel.Answer exact, Kriging kriging, Prediction prediction, int count, double noise, double tolerance)
    {
        // The stated ε can only tighten the test. Its allowance for rounding may take it a little past the tolerance.
        Measure.AtMost(kriging.CovarianceError, 2 * tolerance, $"stated ε at {kriging.Smoothness}");
        double promised = Math.Min(tolerance, kriging.CovarianceError);

        // The dense formulas cancel too, where the noise is small.
        double epsilon = promised + (1e-13 * Math.Pow(exact.Errors.Maximum() / noise, 2)) + 1e-9;
        string context = $"at {kriging.Smoothness}, ε = {epsilon:G2}";
        Measure.AtMost(
            Math.Abs(kriging.LogLikelihood - exact.LogLikelihood), count * epsilon, $"likelihood's error {context}");
        for (int i = 0; i < prediction.Mean.Length; i++)
        {
            double deviation = prediction.StandardDeviation[i];
            Measure.AtMost(
                Math.Abs((deviation * deviation / exact.Covariance[i, i]) - 1), epsilon, $"variance's error {context}");
            double miss = Math.Abs(prediction.Mean[i] - exact.Mean[i]) / Math.Sqrt(exact.Covariance[i, i]);
            Measure.AtMost(miss, Math.Sqrt(count) * epsilon, $"mean's error {context}");
        }

        for (int i = 0; i < kriging.Trend.Count; i++)
        {
            Assert.Equal(exact.Coefficients[i], kriging.Trend[i].Value, Math.Sqrt(count) * epsilon * exact.Errors[i]);
            Assert.Equal(1, kriging.Trend[i].StandardError / exact.Errors[i], epsilon);
        }
    }
}
