using Bura.Samples;

namespace Bura.Runtime.Tests.Problems;

public class TridiagonalSolverTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(127)]
    [InlineData(128)]
    [InlineData(129)]
    [InlineData(999)]
    public void ItMatchesTheSineTransformWithoutTouchingTheHeap(int size)
    {
        double[] diagonal = [.. Enumerable.Repeat(2.0 * (size + 1) * (size + 1), size)],
            edges = [.. diagonal.Skip(1).Select(value => -value / 2)];
        double[] f = Measure.Noise(size, 1), u = new double[size];
        var approximation = AnyAlpha.Families.Approximate(0.3, 1e-7, 1e-6);
        double[] workspace = new double[TridiagonalSolver.WorkspaceLength(size, approximation.Degree)];
        SolveReport Solve() => new TridiagonalSolver(approximation.View, diagonal, edges, workspace).Solve(f, u);
        Solve();

        long before = GC.GetAllocatedBytesForCurrentThread();
        var report = Solve();
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
        Assert.InRange(
            report.ErrorBound,
            Measure.RelativeError(SineTransform.Apply(lambda => Math.Pow(lambda, -0.3), f, size), u),
            1.01e-6);
    }

    [Theory]
    [InlineData(1e-2, WarningCause.SpectrumBelowDelta)]
    [InlineData(1e-5, null)]
    public void ItSaysWhenTheSpectrumReachesBelowDelta(double delta, WarningCause? expected)
    {
        var approximation = AnyAlpha.Families.Approximate(0.3, delta, 1e-3);
        var workspace = new double[TridiagonalSolver.WorkspaceLength(2, approximation.Degree)];
        var solver = new TridiagonalSolver(approximation.View, [1, 1000], [0], workspace);
        Assert.Equal(expected, solver.Warning);
        Assert.Equal(expected, solver.DetailedWarnings.SingleOrDefault()?.Cause);
    }

    [Theory]
    [InlineData(1, -1, 100, "singular or indefinite")]
    [InlineData(1, 2, 100, "singular or indefinite")]
    [InlineData(double.NaN, 0, 100, "finite")]
    [InlineData(2, -1, 5, "workspace is too short")]
    public void BadInputIsRefused(double diagonal, double edge, int workspace, string phrase)
    {
        var error = Assert.Throws<InvalidInputException>(() =>
        {
            _ = new TridiagonalSolver(Q000.D0.A25.K7.View, [diagonal, diagonal], [edge], new double[workspace]);
        });
        Assert.Contains(phrase, error.Message);
    }
}
