namespace Bura.Hypre.Tests.Ranks;

/// <summary>Every rank gets every warning, even one that has none of the rows.</summary>
internal static class WarningScenario
{
    private const double Rough = 1e-3;

    private static readonly WarningCause[] Estimated = [WarningCause.EstimatedSpectrum];
    private static readonly WarningCause[] Underflown = [.. Estimated, WarningCause.OnlyAbsoluteBound];

    public static void Run()
    {
        using var mpi = MpiSession.Start();
        var matrix = SymmetricMatrix.FromDiagonal([3e11, 4e11, 5e11]);
        using var hypre = new HypreSolver(mpi, RowBlock.FromMatrix(matrix, mpi.Rank == 0 ? 0..3 : 3..3));
        var a = new EllipticOperator(hypre);
        double[] tiny = [.. Enumerable.Repeat(double.Epsilon, hypre.Size)], u = new double[hypre.Size];

        Action<FractionalSolver>[] solves =
        [
            solver => solver.Solve(tiny, u),
            solver => solver.SolveLoad(tiny, u),
            solver => solver.SolveMany(tiny, u),
            solver => solver.SolveManyLoads(tiny, u),
        ];
        foreach (var solve in solves)
        {
            using FractionalSolver solver = a.Fractional(AnyAlpha.Families, 0.5, tolerance: Rough);
            AssertWarns(() => solver.DetailedWarnings, () => solve(solver));
        }

        using TimeStepper stepper = a.Evolution(AnyAlpha.Families, 0.5, stepLength: 1, tolerance: Rough);
        AssertWarns(() => stepper.DetailedWarnings, () => stepper.Step([.. tiny]));

        using ExactEvolution evolution = a.EvolutionAt(AnyAlpha.Families, 0.5, [1e-6], tolerance: Rough);
        AssertWarns(() => evolution.DetailedWarnings, () => evolution.Evolve(tiny, [], u));
    }

    private static void AssertWarns(Func<IReadOnlyList<ResultWarning>> warnings, Action use)
    {
        Assert.Equal(Estimated, warnings().Select(warning => warning.Cause));
        use();
        Assert.Equal(Underflown, warnings().Select(warning => warning.Cause));
    }
}
