using Bura.Discretization;

namespace Bura.Runtime.Tests.Problems;

/// <summary>Every kind of problem, by both methods, against a dense eigendecomposition.</summary>
public class AgreementTests
{
    // The dense solution's own error, which no bound of ours covers.
    private const double OracleError = 2e-11;

    public static TheoryData<string, SolverMethod> Cases => Combine(Examples.Kinds);

    public static TheoryData<string, SolverMethod> NeumannCases =>
        Combine(["rod", "rod-consistent", "differences", "consistent", "lumped", "tetrahedra"]);

    [Theory]
    [MemberData(nameof(Cases))]
    public void RandomExponentsAndReactionsMeetTheirTolerance(string kind, SolverMethod method)
    {
        for (int seed = 0; seed < 3; seed++)
        {
            var problem = Examples.Make(kind, seed);
            var (a, dense, random) = (problem.Operator(method), problem.Dense(), new Random(seed));
            Assert.InRange(dense.Eigenvalues.Min(), a.Spectrum.Low * (1 - OracleError), 2 * a.Spectrum.Low);
            Assert.InRange(dense.Eigenvalues.Max(), a.Spectrum.High / 4, a.Spectrum.High * (1 + OracleError));
            Assert.True(a.Spectrum.IsProved || (method != SolverMethod.Direct && kind is "tetrahedra" or "signed"));
            for (int trial = 0; trial < 4; trial++)
            {
                double reaction = trial % 2 == 0 ? 0 : Math.Pow(10, (12 * random.NextDouble()) - 6);
                Check(
                    problem,
                    a,
                    dense,
                    random.NextDouble(),
                    reaction,
                    Math.Pow(10, -2 - (8 * random.NextDouble())),
                    seed);
            }
        }
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void WholeLargeAndNegativeExponentsMeetTheirTolerance(string kind, SolverMethod method)
    {
        var problem = Examples.Make(kind);
        var (a, dense) = (problem.Operator(method), problem.Dense());
        foreach (
            double alpha in new[]
            {
                0,
                1,
                2,
                1.5,
                3.25,
                -0.3,
                -1,
                -1.5,
                1e-17,
                -1e-17,
                1e-9,
                1 - 1e-9,
                1 + 1e-9,
                Math.BitIncrement(1.0),
                Math.BitDecrement(2.0),
            })
        {
            Check(problem, a, dense, alpha, 0, 1e-8, 1);
        }

        foreach (double alpha in new[] { 0, 1, Math.BitIncrement(1.0) })
        {
            Check(problem, a, dense, alpha, 7, 1e-8, 2);
        }
    }

    [Theory]
    [MemberData(nameof(NeumannCases))]
    public void NeumannProblemsAreSolvedOffTheConstants(string kind, SolverMethod method)
    {
        var problem = Examples.Make(kind, 3, Boundary.Neumann);
        var (a, dense) = (problem.Operator(method, new() { NullSpace = NullSpace.Constant }), problem.Dense(shift: 1));
        Measure.AtMost(a.Spectrum.Low, dense.Eigenvalues.Where(value => value > 0).Min(), "lower bound");
        foreach (
            var (alpha, reaction) in new[]
            {
                (0.4, 0.0),
                (0.6, 5),
                (1 - 1e-12, 0),
                (1, 0),
                (1, 0.01),
                (1.7, 0),
                (-0.5, 0),
                (0, 0),
            })
        {
            Check(problem, a, dense, alpha, reaction, 1e-8, 4);
        }
    }

    [Theory]
    [InlineData(SolverMethod.Direct)]
    [InlineData(SolverMethod.ConjugateGradients)]
    [InlineData(SolverMethod.Multigrid)]
    public void EachComponentOfAGraphKeepsItsOwnConstant(SolverMethod method)
    {
        // A ring, a star, an edge and two lone vertices.
        var problem = new Problem(
            Examples.Graph(
                34,
                [
                    .. Enumerable.Range(0, 20).Select(i => (i, (i + 1) % 20)),
                    .. Enumerable.Range(21, 9).Select(i => (20, i)),
                    (30, 32),
                ]));
        var (a, dense) = (problem.Operator(method, new() { NullSpace = NullSpace.Constant }), problem.Dense(shift: 1));
        Assert.Equal(5, dense.Eigenvalues.Count(value => value == 0));
        Check(problem, a, dense, 0.5, 0, 1e-9, 1);
        Check(problem, a, dense, 0.5, 2, 1e-9, 1);
    }

    [Fact]
    public void AConstantSourceWithNoReactionGivesZeroAndAWarning()
    {
        var a = Examples
            .Make("consistent", 1, Boundary.Neumann)
            .Operator(options: new() { NullSpace = NullSpace.Constant });
        using var solver = a.Fractional(AnyAlpha.Families, 0.5);
        var (u, report) = solver.Run([.. Measure.Ones(a.Size).Select(one => 0.3 * one)]);
        Assert.All(u, value => Assert.Equal(0, value));
        Assert.Equal(0, report.ErrorBound);
        Assert.Contains("null space", Assert.Single(solver.Warnings));
    }

    [Theory]
    [InlineData("q000d8a50k6", 0)]
    [InlineData("q000d0a25k7", 0)]
    [InlineData("q000d8a50k8", 400)]
    [InlineData("q100d8a75k5", 100)]
    [InlineData("q100d8a75k5", 250)]
    [InlineData("q200d6a50k8", 20)]
    [InlineData("ura0-q400d7a25k4", 400)]
    [InlineData("qq11d6a75k4", 200)]
    public void CatalogueEntriesStayWithinTheirBoundsForAnyReaction(string name, double q)
    {
        foreach (string kind in new[] { "rod", "differences", "consistent", "lumped" })
        {
            var problem = Examples.Make(kind);
            var (a, dense, r) = (problem.Operator(), problem.Dense(), Catalogue.Find(name));
            double reaction = q * Math.Pow(a.Spectrum.Low, r.Alpha);
            using var solver = a.Fractional(r, reaction);
            double[] f = Measure.Noise(a.Size, 5), exact = dense.Solve(r.Alpha, reaction, f);
            var (u, report) = solver.Run(f);
            double error = dense.RelativeError(exact, u);
            Assert.InRange(report.ErrorBound, error, Math.Min(solver.ErrorBound, 20 * error));
            Measure.AtMost(error * dense.Norm(exact), report.AbsoluteErrorBound, "absolute error");
            Assert.Empty(solver.Warnings);
        }
    }

    private static TheoryData<string, SolverMethod> Combine(string[] kinds)
    {
        var data = new TheoryData<string, SolverMethod>();
        foreach (string kind in kinds)
        {
            data.Add(kind, SolverMethod.Direct);
            data.Add(kind, SolverMethod.ConjugateGradients);
            data.Add(kind, SolverMethod.Multigrid);
        }

        return data;
    }

    private static void Check(
        Problem problem,
        EllipticOperator a,
        DenseSpectrum dense,
        double alpha,
        double reaction,
        double tolerance,
        int seed)
    {
        using var solver = a.Fractional(AnyAlpha.Families, alpha, reaction, tolerance);
        double[] f = Measure.Noise(a.Size, seed),
            exact = dense.Solve(alpha, reaction, f),
            fromLoad = new double[a.Size];
        var (u, report) = solver.Run(f);
        var loadReport = solver.SolveLoad(problem.Mass.Times(f), fromLoad);
        string what = $"for α = {alpha}, b = {reaction}";
        Measure.AtMost(dense.RelativeError(exact, u), report.ErrorBound + OracleError, $"error {what}");
        Measure.AtMost(
            dense.RelativeError(exact, fromLoad), loadReport.ErrorBound + OracleError, $"error from a load {what}");
        Measure.AtMost(solver.ErrorBound, tolerance, $"bound {what}");
    }
}
