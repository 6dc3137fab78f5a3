namespace Bura.Runtime.Tests.Problems;

/// <summary>Underflow and overflow lose no digit silently.</summary>
public class ScaleTests
{
    [Theory]
    [InlineData(1e-15, 1, 1e-200, -8)]
    [InlineData(1e-15, 1, 1e-200, -64)]
    [InlineData(1e-15, 1, 1e-250, 8.5)]
    [InlineData(1e-90, 3e-90, 1e-300, 6.25)]
    [InlineData(1e90, 3e90, 1e300, 6.25)]
    [InlineData(1e90, 3e90, 1e-300, -6.25)]
    [InlineData(1, 2, 1e-305, 0.5)]
    public void AFactorBeyondDoublesCostsNoDigits(double low, double high, double source, double alpha)
    {
        using var solver = new EllipticOperator(SymmetricMatrix.FromDiagonal([low, high])).Fractional(
            AnyAlpha.Families, alpha, tolerance: 1e-11);
        var (u, report) = solver.Run([source, source]);
        double[] exact =
        [
            .. new[] { low, high }.Select(lambda =>
                (new Quad(source * 1e5).Log() - (new Quad(lambda).Log() * alpha) - new Quad(1e5).Log()).Exp().High),
        ];
        double largest = exact.Max();
        Assert.InRange(
            report.ErrorBound,
            Measure.RelativeError([.. exact.Select(x => x / largest)], [.. u.Select(x => x / largest)]),
            1e-11);
    }

    [Theory]
    [InlineData(1e-40, 8)]
    [InlineData(1e-100, 64)]
    [InlineData(1e100, -64)]
    public void ZeroGivesZeroAtAnyScale(double entry, double alpha)
    {
        using var solver = new EllipticOperator(SymmetricMatrix.FromDiagonal([entry])).Fractional(
            AnyAlpha.Families, alpha);
        var (u, report) = solver.Run([0]);
        Assert.Equal([0], u);
        Assert.Equal(default, report);
    }

    [Theory]
    [InlineData(1e-308, WarningCause.ToleranceMissed)]
    [InlineData(1e-320, WarningCause.OnlyAbsoluteBound)]
    public void ASolutionThatUnderflowsSaysSo(double source, WarningCause cause)
    {
        using var solver = new EllipticOperator(SymmetricMatrix.FromDiagonal([3e11])).Fractional(AnyAlpha.Families, 1);
        var (u, report) = solver.Run([source]);
        Assert.InRange(
            report.ErrorBound, Math.Abs((u[0] * 1e200 * 3e11 / (source * 1e200)) - 1), double.PositiveInfinity);
        Assert.InRange(report.AbsoluteErrorBound, double.Epsilon, 1e-320);
        Assert.Equal(cause, Assert.Single(solver.DetailedWarnings).Cause);
    }

    [Theory]
    [InlineData(TimeScheme.ImplicitEuler)]
    [InlineData(TimeScheme.SecondOrder)]
    public void AStateMayDecayToZero(TimeScheme scheme)
    {
        using var stepper = Examples.Laplacian(15, 1).Operator().Evolution(AnyAlpha.Families, 0.9, 0.1, scheme);
        double[] u = Measure.Ones(15);
        while (stepper.Steps < 1500)
        {
            stepper.Step(u);
        }

        Assert.All(u, value => Assert.InRange(value, -1e-320, 1e-320));
        Assert.InRange(stepper.AbsoluteErrorBound, u.Max(Math.Abs), 1e-300);
        Assert.False(double.IsNaN(stepper.ErrorBound));
    }
}
