using Bura.Discretization;

namespace Bura.Hypre.Tests.Ranks;

/// <summary>
/// Every rank also solves the whole problem with the direct solver, far more accurately, and compares.
/// </summary>
internal sealed class AgreementScenario(MpiSession mpi)
{
    private const double Tolerance = 1e-8;
    private const double ReferenceTolerance = 1e-11;

    public static void Run()
    {
        using var mpi = MpiSession.Start();
        var scenario = new AgreementScenario(mpi);
        static double Jumping(Position p) => p.X < 0.5 == p.Y < 0.5 ? 1 : 1000;

        DiscreteOperator differences = FiniteDifferences.Assemble(Grid.UnitCube(10), Jumping);
        scenario.Compare(differences, mpi.Share(differences.Size), everyKind: true);

        DiscreteOperator consistent = FiniteElements.Assemble(
            Grid.UnitCube(6).Triangulate(), Jumping, boundary: Boundary.Mixed(p => p.X == 0));
        scenario.Compare(consistent, mpi.Share(consistent.Size), everyKind: false);

        // Uneven blocks: rank 0 has five rows, the last has the rest, and one between them has none.
        DiscreteOperator lumped = FiniteElements.Assemble(
            Grid.UnitSquare(16).Triangulate(p => p.X < 0.5 || p.Y < 0.5), mass: MassMatrix.Lumped);
        scenario.Compare(
            lumped, (mpi.Rank == 0 ? 0 : 5)..(mpi.Rank == mpi.RankCount - 1 ? lumped.Size : 5), everyKind: false);
        scenario.CompareSeries(FiniteElements.Assemble(Grid.UnitSquare(4).Triangulate()));
    }

    // A series takes dozens of solves, and on a busy machine each exchange between ranks waits for the scheduler. So
    // this is tiny.
    private void CompareSeries(DiscreteOperator problem)
    {
        const double Rough = 1e-4;
        Range rows = mpi.Share(problem.Size);
        using var hypre = new HypreSolver(
            mpi, RowBlock.FromMatrix(problem.Stiffness, rows), RowBlock.FromMatrix(problem.Mass, rows));
        EllipticOperator distributed = new(hypre), direct = new(problem.Stiffness, problem.Mass);
        double[] f = problem.Sample(p => p.X - (p.Y * p.Y)),
            u = new double[hypre.Size],
            exact = new double[problem.Size];
        void AssertBounds(SolveReport report) =>
            Assert.InRange(
                report.ErrorBound,
                (direct.Norm([.. mpi.Gather(u).Zip(exact, (x, y) => x - y)]) / direct.Norm(exact))
                    - ReferenceTolerance,
                Rough);

        using FractionalSolver solver = distributed.Fractional(AnyAlpha.Families, 1.5, 100, Rough),
            reference = direct.Fractional(AnyAlpha.Families, 1.5, 100, ReferenceTolerance);
        reference.Solve(f, exact);
        AssertBounds(solver.Solve(f.AsSpan(rows), u));

        using ExactEvolution evolution = distributed.EvolutionAt(AnyAlpha.Families, 0.5, [0.1], 0.7, tolerance: Rough);
        using ExactEvolution referenceEvolution = direct.EvolutionAt(
            AnyAlpha.Families, 0.5, [0.1], 0.7, tolerance: ReferenceTolerance);
        referenceEvolution.Evolve(f, [], exact);
        AssertBounds(evolution.Evolve(f.AsSpan(rows), [], u));
    }

    private void Compare(DiscreteOperator problem, Range rows, bool everyKind)
    {
        using var hypre = new HypreSolver(
            mpi,
            RowBlock.FromMatrix(problem.Stiffness, rows),
            problem.Mass is null ? null : RowBlock.FromMatrix(problem.Mass, rows));
        var progress = new SetUpCounter();
        EllipticOperator distributed = new(hypre, new() { Progress = progress }),
            direct = new(problem.Stiffness, problem.Mass, new() { Method = SolverMethod.Direct });
        double[] f = problem.Sample(p => Math.Sign(Math.Sin(9 * p.X)) + p.Y),
            load = problem.Load(p => p.X - 0.3),
            u = new double[hypre.Size],
            exact = new double[problem.Size];
        void AssertWithin(double bound, double scale = 1) =>
            Assert.InRange(
                direct.Norm([.. mpi.Gather(u).Zip(exact, (x, y) => (x / scale) - y)]) / direct.Norm(exact),
                0,
                bound + ReferenceTolerance);

        (double Alpha, double Reaction)[] kinds = everyKind ? [(0.37, 0), (0.8, 50), (1.5, 0), (-0.5, 0)] : [(0.6, 2)];
        foreach ((double alpha, double reaction) in kinds)
        {
            using FractionalSolver solver = distributed.Fractional(AnyAlpha.Families, alpha, reaction, Tolerance);
            using FractionalSolver reference = direct.Fractional(
                AnyAlpha.Families, alpha, reaction, ReferenceTolerance);
            int setUpReports = progress.Count;

            reference.Solve(f, exact);
            AssertWithin(solver.Solve(f.AsSpan(rows), u).ErrorBound);
            reference.SolveLoad(load, exact);
            AssertWithin(solver.SolveLoad([.. load[rows].Select(value => value * 1e200)], u).ErrorBound, scale: 1e200);
            solver.Solve(new double[u.Length], u);
            Assert.All(u, value => Assert.Equal(0, value));
            Assert.Equal(Tolerance, solver.ErrorBound);
            Assert.True(
                setUpReports > 0 && setUpReports == progress.Count, "The set-up is done once, before the solves.");
        }

        // A tolerance below rounding gives a larger bound that is still true, and no exception.
        using (
            FractionalSolver solver = distributed.Fractional(AnyAlpha.Families, 1, tolerance: 1e-12),
                reference = direct.Fractional(AnyAlpha.Families, 1, tolerance: 1e-12))
        {
            reference.Solve(f, exact);
            AssertWithin(solver.Solve(f.AsSpan(rows), u).ErrorBound);
        }

        // Corrections go on below the residual that rounding a single solution would leave.
        using (
            FractionalSolver solver = distributed.Fractional(AnyAlpha.Families, 0.9, tolerance: ReferenceTolerance),
                reference = direct.Fractional(AnyAlpha.Families, 0.9, tolerance: ReferenceTolerance))
        {
            reference.Solve(f, exact);
            Assert.InRange(solver.Solve(f.AsSpan(rows), u).ErrorBound, 0, ReferenceTolerance);
            AssertWithin(ReferenceTolerance);
        }

        TimeScheme scheme = everyKind ? TimeScheme.SecondOrder : TimeScheme.ImplicitEuler;
        using TimeStepper stepper = distributed.Evolution(
            AnyAlpha.Families, 0.5, 0.01, scheme, tolerance: Tolerance / 10);
        using TimeStepper referenceStepper = direct.Evolution(AnyAlpha.Families, 0.5, 0.01, scheme, tolerance: 1e-12);
        Array.Clear(u);
        Array.Clear(exact);
        for (int step = 0; step < 2; step++)
        {
            stepper.Step(u, f.AsSpan(rows));
            referenceStepper.Step(exact, f);
        }

        AssertWithin(stepper.ErrorBound);
        Assert.InRange(stepper.ErrorBound, 0, Tolerance);
    }

    private sealed class SetUpCounter : IProgress<SolverProgress>
    {
        public int Count { get; private set; }

        public void Report(SolverProgress value) => Count += value.Stage == SolverStage.Factor ? 1 : 0;
    }
}
