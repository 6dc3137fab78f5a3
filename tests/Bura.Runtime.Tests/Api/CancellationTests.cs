namespace Bura.Runtime.Tests.Api;

/// <summary>Wherever a call is cancelled, the next gives the bits of one that was never disturbed.</summary>
public class CancellationTests
{
    private static readonly Problem Square = Examples.Laplacian(side: 12, dimensions: 2);
    private static readonly double[] Source = Measure.Noise(Square.Size, 1);

    private Action? onReport;

    private delegate void Call(double[] state, CancellationToken token);

    [Theory]
    [InlineData(SolverMethod.Direct, "identity")]
    [InlineData(SolverMethod.Multigrid, "consistent")]
    [InlineData(SolverMethod.ConjugateGradients, "consistent")]
    [InlineData(SolverMethod.ConjugateGradients, "lumped")]
    public void ACancelledSolveLeavesItsSolverAsItWas(SolverMethod method, string kind)
    {
        var a = Examples.Make(kind).Operator(method, Watched());
        using var solver = a.Fractional(AnyAlpha.Families, 1.5, tolerance: 1e-11);
        double[] f = Measure.Noise(a.Size, 1);

        Assert.Equal(solver.Run(f).U, CancelEverLater(a.Size, (u, token) => solver.Solve(f, u, token)));
    }

    [Fact]
    public void FactorsThatTakeTurnsSurviveACancellation()
    {
        long limit = Square.Operator(SolverMethod.Direct).MemoryNeeded(2)!.Value;
        var a = Square.Operator(SolverMethod.Direct, Watched() with { MemoryLimit = limit });
        using var solver = a.Fractional(AnyAlpha.Families, 0.5);

        Assert.Contains(solver.DetailedWarnings, warning => warning.Cause == WarningCause.FactorsTakeTurns);
        Assert.Equal(solver.Run(Source).U, CancelEverLater(a.Size, (u, token) => solver.Solve(Source, u, token)));
    }

    [Fact]
    public void CancelledExactStatesCanBeAskedForAgain()
    {
        using var evolution = Square.Operator(SolverMethod.Direct, Watched()).EvolutionAt(AnyAlpha.Families, 0.5, [1]);
        double[] expected = new double[Square.Size];
        evolution.Evolve([], Source, expected);

        Assert.Equal(expected, CancelEverLater(Square.Size, (u, token) => evolution.Evolve([], Source, u, token)));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(0.6)]
    public void ACancelledStepLeavesTheStateAndThePast(double timeOrder)
    {
        var a = Square.Operator(SolverMethod.Direct, Watched());
        using var calm = a.CaputoEvolution(AnyAlpha.Families, 0.5, timeOrder, 0.1, TimeScheme.SecondOrder);
        using var disturbed = a.CaputoEvolution(AnyAlpha.Families, 0.5, timeOrder, 0.1, TimeScheme.SecondOrder);
        double[] expected = new double[a.Size], state = new double[a.Size];
        for (int step = 0; step < 3; step++)
        {
            calm.Step(expected, Source);
            CancelEverLater(a.Size, (_, token) => disturbed.Step(state, Source, token));
        }

        Assert.Equal(expected, state);
        Assert.Equal((calm.Steps, calm.ErrorBound), (disturbed.Steps, disturbed.ErrorBound));
    }

    [Fact]
    public void ACancelledTokenStopsItsOwnCallAndNoOther()
    {
        using var solver = Square.Operator().Fractional(AnyAlpha.Families, 0.5);
        double[] expected = solver.Run(Source).U, u = new double[Square.Size];
        var cancelled = new CancellationToken(canceled: true);

        Assert.Throws<OperationCanceledException>(() => solver.SolveLoad(Source, u, cancelled));
        Assert.Throws<OperationCanceledException>(() => solver.SolveMany(Source, u, cancelled));
        Assert.Throws<OperationCanceledException>(() => solver.SolveManyLoads(Source, u, cancelled));
        Assert.Equal(expected, solver.Run(Source).U);
    }

    private SolverOptions Watched() => new() { Progress = new ProgressLog(_ => onReport?.Invoke()) };

    /// <summary>Cancels at the first report, then at ever later ones, until the call gets through.</summary>
    private double[] CancelEverLater(int size, Call call)
    {
        double[] result = new double[size];
        for (int allowed = 0; ; allowed += 1 + (allowed / 4))
        {
            using var source = new CancellationTokenSource();
            int left = allowed;
            onReport = () => (left-- == 0 ? source : null)?.Cancel();
            var failure = Record.Exception(() => call(result, source.Token));
            onReport = null;
            if (failure is null)
            {
                Assert.True(allowed > 0, "Nothing was cancelled.");
                return result;
            }

            Assert.Equal(source.Token, Assert.IsType<OperationCanceledException>(failure).CancellationToken);
        }
    }
}
