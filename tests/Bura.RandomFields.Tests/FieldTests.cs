using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;
using static Bura.RandomFields.Tests.Cases;

namespace Bura.RandomFields.Tests;

public class FieldTests
{
    // The dense eigenvectors' own rounding.
    private const double Slack = 1e-9;

    [Theory]
    [InlineData("line", 0.3)]
    [InlineData("line", 4)]
    [InlineData("network", 0.3)]
    [InlineData("holed", 0.5)]
    [InlineData("holed", 30)]
    [InlineData("sphere", 60)]
    [InlineData("cube", 0.6)]
    public void VariancesAndProductsKeepThePromiseOrAreRefused(string shape, double range)
    {
        Mesh mesh = MeshOf(shape);
        var dense = new DenseModel(mesh);
        var x = Vector<double>.Build.Dense(Measure.Noise(mesh.VertexCount, 1));
        foreach (double nu in new[] { 0.05, 0.3, 0.5, 0.999, 1, 1.001, 1.5, 1.8, 2.4, 3 })
        {
            foreach (double tolerance in new[] { 1e-2, 1e-6 })
            {
                try
                {
                    using var field = new MaternField(mesh, nu, range, 3, OneThread with { Tolerance = tolerance });
                    var exact = dense.Covariance(nu, range, 3);
                    double worst = field.GetVariances()
                        .Zip(exact.Diagonal(), (ours, theirs) => Math.Abs((ours / theirs) - 1)).Max();
                    double form =
                        (x * Vector<double>.Build.Dense(field.MultiplyCovariance(x.ToArray()))) / (x * (exact * x));
                    Measure.AtMost(
                        Math.Max(worst, Math.Abs(form - 1)), field.CovarianceError + Slack, $"error at ν = {nu}");
                    Assert.Equal(
                        field.CovarianceError > tolerance,
                        field.Warnings.Any(w => w.Cause == WarningCause.ToleranceMissed));
                }
                catch (InvalidInputException refusal) when (refusal.Cause == InputFault.BeyondDoubles)
                {
                    Assert.True(range >= 4 && nu > 2, $"ν = {nu} was refused.");
                }
            }
        }
    }

    [Theory]
    [InlineData(0.5)]
    [InlineData(1.3)]
    public void OnAFineMeshTheCovarianceIsMaterns(double nu)
    {
        const int Cells = 80, Centre = (Cells + 2) * Cells / 2, Lag = 8;
        Mesh mesh = Grid.UnitSquare(Cells).Triangulate();
        using var field = new MaternField(mesh, nu, range: 0.25, sigma: 2, OneThread with { Tolerance = 1e-3 });
        double[] column =
            field.MultiplyCovariance([.. Enumerable.Range(0, mesh.VertexCount).Select(i => i == Centre ? 1.0 : 0)]);
        double r = Math.Sqrt(8 * nu) / 0.25 * Lag / Cells;
        double matern = 8 * Math.Pow(r / 2, nu) / SpecialFunctions.Gamma(nu) * SpecialFunctions.BesselK(nu, r);
        Assert.Equal(1, column[Centre + Lag] / matern, 0.01);
        Assert.Equal(1, column[Centre] / 4, 0.02);
    }

    [Theory]
    [InlineData(0.2)]
    [InlineData(0.5)]
    [InlineData(1)]
    [InlineData(1.8)]
    [InlineData(2.9)]
    public void SamplesAreWhiteAfterTheExactCovarianceIsTakenOut(double nu)
    {
        const int Count = 3000;
        Mesh mesh = Grid.UnitInterval(11).Triangulate();
        using var field = new MaternField(mesh, nu, 0.4, 3, OneThread);
        var samples =
            Matrix<double>.Build.DenseOfColumnArrays(Enumerable.Range(0, Count).Select(seed => field.Sample(seed)));
        var white = new DenseModel(mesh).Covariance(nu, 0.4, 3).Cholesky().Factor.Solve(samples);
        var excess = (white.TransposeAndMultiply(white) / Count) - Matrix<double>.Build.DenseIdentity(mesh.VertexCount);
        Measure.AtMost(excess.Enumerate().Max(Math.Abs), 4 * Math.Sqrt(2.0 / Count), "largest entry");
        Assert.Equal(samples.Column(5).ToArray(), field.Sample(5));
    }

    [Fact]
    public void DiffusionGivesAnisotropyAndBarriers()
    {
        Mesh mesh = Grid.UnitSquare(10).Triangulate();
        static DiffusionTensor Wall(Position p) => p.X is > 0.5 and < 0.7 ? new(1e-3, 1e-3) : new(2, 1, XY: 0.5);
        using var field = new MaternField(mesh, 0.7, 0.5, 1, OneThread with { Diffusion = Wall });
        var exact = new DenseModel(mesh, Wall).Covariance(0.7, 0.5, 1);
        Assert.All(
            field.GetVariances().Zip(exact.Diagonal()),
            pair => Assert.Equal(1, pair.First / pair.Second, field.CovarianceError));

        // From x = 0.4, the vertex at 0.8 is behind the wall and that at 0 is not.
        double[] column = field.MultiplyCovariance([.. Enumerable.Range(0, 121).Select(i => i == 59 ? 1.0 : 0)]);
        Measure.AtMost(Math.Abs(column[63]), 0.01 * column[55], "covariance across the wall");
    }

    [Fact]
    public void BadInputIsRefused()
    {
        Assert.All(
            [(0.04, 1, 1), (3.1, 1, 1), (double.NaN, 1, 1), (1.0, 0.0, 1.0), (1, 1, -1), (1, 1e30, 1)],
            p => Assert.Throws<InvalidInputException>(() => new MaternField(Square, p.Item1, p.Item2, p.Item3)));
        var field = new MaternField(Square, 1, 0.3);
        Assert.Equal(
            InputFault.WrongSize, Assert.Throws<InvalidInputException>(() => field.MultiplyCovariance([1])).Cause);
        field.Dispose();
        Assert.Throws<ObjectDisposedException>(() => field.Sample(1));
    }
}
