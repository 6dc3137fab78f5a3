using Bura.Discretization;

namespace Bura.Runtime.Tests.Problems;

public class NullSpaceTests
{
    private static readonly SolverOptions Constant = new() { NullSpace = NullSpace.Constant };

    public static TheoryData<SolverMethod> Methods => [.. Enum.GetValues<SolverMethod>()];

    [Theory]
    [MemberData(nameof(Methods))]
    public void TheAnswerIsForTheMatrixWhoseRowsSumToExactlyZero(SolverMethod method)
    {
        // The diagonal is off by parts in 1e12, which against the weak link would show in the eighth digit.
        double[] links = [1e4, 1e-4, 1e4], f = [1, 0, 0, 0];
        var builder = new SymmetricMatrixBuilder(4);
        var (s, m) = (new Quad[4, 4], new Quad[4, 4]);
        for (int i = 0; i < 3; i++)
        {
            builder.Add(i, i + 1, -links[i]);
            builder.Add(i, i, links[i] * (1 + 3e-12));
            builder.Add(i + 1, i + 1, links[i]);
            s[i, i + 1] = s[i + 1, i] = -links[i];
            (s[i, i], s[i + 1, i + 1], m[i, i], m[i + 1, i + 1]) = (s[i, i] + links[i], links[i], 1, 1);
        }

        using var solver = new Problem(builder.Build())
            .Operator(method, Constant)
            .Fractional(AnyAlpha.Families, 1, 1, 1e-10);
        var (u, report) = solver.Run(f);
        double[] exact =
        [
            .. new QuadSpectrum(s, m).Apply(lambda => 1 / (lambda + 1), [1, 0, 0, 0]).Select(x => x.High),
        ];
        Assert.InRange(report.ErrorBound, Measure.RelativeError(exact, u), 1e-10);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void AGraphWithNoEdgesHasOnlyItsReaction(SolverMethod method)
    {
        using var solver = new Problem(Examples.Graph(3, []))
            .Operator(method, Constant)
            .Fractional(AnyAlpha.Families, 0.5, 1);
        var (u, report) = solver.Run([1, -2, 3]);
        Assert.Equal([1, -2, 3], u);
        Assert.InRange(report.ErrorBound, 0, 1e-14);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void TheLoadOfAConstantGivesZeroAndAWarning(SolverMethod method)
    {
        var rod = FiniteDifferences.Assemble(Grid.UnitInterval(3), boundary: Boundary.Neumann);
        using var solver = new Problem(rod.Stiffness, rod.Mass)
            .Operator(method, Constant)
            .Fractional(AnyAlpha.Families, 0.5);
        double[] u = Measure.Ones(solver.Size);
        var report = solver.SolveLoad(rod.Mass.Times([.. u.Select(_ => 0.1)]), u);
        Assert.All(u, value => Assert.Equal(0, value));
        Assert.Equal(0, report.ErrorBound);
        Assert.Equal(WarningCause.MeanRemoved, Assert.Single(solver.DetailedWarnings).Cause);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void ATinyReactionDoesNotMagnifyAMeanThatIsExactlyZero(SolverMethod method)
    {
        using var solver = new Problem(Examples.Graph(2, [(0, 1)]))
            .Operator(method, Constant)
            .Fractional(AnyAlpha.Families, 0.5, 1e-12);
        var (u, report) = solver.Run([1, -1]);
        double value = 1 / (Math.Sqrt(2) + 1e-12);
        Assert.InRange(report.ErrorBound, Measure.RelativeError([value, -value], u), 1e-8);
        Assert.Empty(solver.Warnings);
    }
}
