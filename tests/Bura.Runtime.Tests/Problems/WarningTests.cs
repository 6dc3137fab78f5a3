namespace Bura.Runtime.Tests.Problems;

/// <summary>Each warning reaches each kind of solver that can meet it, through each of its methods.</summary>
public class WarningTests
{
    private const double Rough = 1e-4;

    private static readonly Func<EllipticOperator, FractionalSolver>[] Solvers =
    [
        a => a.Fractional(AnyAlpha.Families, 0.5),
        a => a.Fractional(AnyAlpha.Families, 1.5),
        a => a.Fractional(Q000.D6.A25.K8.Approximation),
        a => a.SumOfPowers(AnyAlpha.Families, 0.5, weight: 2, exponent: 0.8),
    ];

    private static readonly Func<EllipticOperator, TimeStepper>[] Steppers =
    [
        a => a.Evolution(Q000.D6.A25.K8.Approximation, stepLength: 0.1),
        a => a.Evolution(AnyAlpha.Families, 0.5, stepLength: 0.1, TimeScheme.SecondOrder),
        a => a.CaputoEvolution(AnyAlpha.Families, 0.5, timeOrder: 0.7, stepLength: 0.1),
    ];

    private static readonly Action<FractionalSolver, double[]>[] Solves =
    [
        (solver, f) => solver.Solve(f, new double[f.Length]),
        (solver, f) => solver.SolveLoad(f, new double[f.Length]),
        (solver, f) => solver.SolveMany([.. f, .. new double[f.Length]], new double[2 * f.Length]),
        (solver, f) => solver.SolveManyLoads([.. new double[f.Length], .. f], new double[2 * f.Length]),
    ];

    private static readonly Action<TimeStepper, double[]>[] Steps =
    [
        (stepper, state) => stepper.Step(state),
        (stepper, state) => stepper.Step(state, new double[state.Length]),
        (stepper, state) => stepper.Step(state, (_, source) => source.Clear()),
        (stepper, state) => stepper.StepLoad(state, (_, load) => load.Clear()),
    ];

    private static readonly Action<ExactEvolution, double[]>[] Evolutions =
    [
        (evolution, f) => evolution.Evolve(f, [], new double[f.Length]),
        (evolution, f) => evolution.EvolveLoad([], f, new double[f.Length]),
    ];

    [Fact]
    public void AnEstimatedSpectrum()
    {
        SymmetricMatrix matrix = Examples.Laplacian(6, 2).Stiffness;
        AssertAllWarn(WarningCause.EstimatedSpectrum, new EllipticOperator(matrix.Size, matrix.Multiply), scale: 1);
    }

    [Fact]
    public void FactorsThatTakeTurns()
    {
        var cube = Examples.Laplacian(10, 3);
        long limit = cube.Operator().MemoryNeeded(2)!.Value;
        AssertAllWarn(WarningCause.FactorsTakeTurns, cube.Operator(options: new() { MemoryLimit = limit }), scale: 1);
    }

    [Fact]
    public void ABoundThatIsOnlyAbsolute()
    {
        var a = new EllipticOperator(SymmetricMatrix.FromDiagonal([3e11, 4e11]));
        AssertAllWarn(WarningCause.OnlyAbsoluteBound, a, scale: double.Epsilon);
    }

    [Fact]
    public void AToleranceThatRoundingDoesNotAllow()
    {
        // So near to underflow, the results have about four digits.
        var a = new EllipticOperator(SymmetricMatrix.FromDiagonal([1, 2]));
        double[] f = [1e-319, 1e-319];
        AssertSolversWarn(WarningCause.ToleranceMissed, a, f, Solvers[..2]);
        AssertSteppersWarn(WarningCause.ToleranceMissed, a, f, Steppers[1..]);
        AssertEvolutionsWarn(WarningCause.ToleranceMissed, a, f, tolerance: 1e-8);
    }

    [Fact]
    public void ARemovedMean()
    {
        SymmetricMatrix ring = Examples.Graph(9, Enumerable.Range(0, 9).Select(i => (i, (i + 1) % 9)));
        var a = new EllipticOperator(ring, options: new() { NullSpace = NullSpace.Constant });
        AssertSolversWarn(WarningCause.MeanRemoved, a, [.. Measure.Noise(9, 1).Select(value => value + 1)], Solvers);
    }

    [Fact]
    public void ASpectrumBeyondATypedConstant()
    {
        var a = new EllipticOperator(SymmetricMatrix.FromDiagonal([1, 1e7]));
        AssertSolversWarn(WarningCause.SpectrumBelowDelta, a, [1, 1], [Solvers[2]]);
        AssertSteppersWarn(WarningCause.SpectrumBelowDelta, a, [1, 1], [Steppers[0]]);
    }

    private static void AssertAllWarn(WarningCause cause, EllipticOperator a, double scale)
    {
        double[] f = [.. Enumerable.Repeat(scale, a.Size)];
        AssertSolversWarn(cause, a, f, Solvers);
        AssertSteppersWarn(cause, a, f, Steppers);
        AssertEvolutionsWarn(cause, a, f, Rough);
    }

    private static void AssertSolversWarn(
        WarningCause cause, EllipticOperator a, double[] f, Func<EllipticOperator, FractionalSolver>[] kinds) =>
        Assert.All(kinds, make => Assert.All(Solves, solve =>
        {
            FractionalSolver solver = make(a);
            solve(solver, f);

            // Neither a later call with nothing to warn of, nor the end of a using block, takes it away.
            solve(solver, new double[f.Length]);
            solver.Dispose();
            AssertHas(cause, solver.DetailedWarnings, solver.Warnings);
        }));

    private static void AssertSteppersWarn(
        WarningCause cause, EllipticOperator a, double[] f, Func<EllipticOperator, TimeStepper>[] kinds) =>
        Assert.All(kinds, make => Assert.All(Steps, step =>
        {
            TimeStepper stepper = make(a);
            step(stepper, [.. f]);
            stepper.Dispose();
            AssertHas(cause, stepper.DetailedWarnings, stepper.Warnings);
        }));

    private static void AssertEvolutionsWarn(WarningCause cause, EllipticOperator a, double[] f, double tolerance) =>
        Assert.All([1, 0.7], timeOrder => Assert.All(Evolutions, evolve =>
        {
            ExactEvolution evolution = a.EvolutionAt(AnyAlpha.Families, 0.5, [0.1], timeOrder, tolerance: tolerance);
            evolve(evolution, f);
            evolve(evolution, new double[f.Length]);
            evolution.Dispose();
            AssertHas(cause, evolution.DetailedWarnings, evolution.Warnings);
        }));

    private static void AssertHas(WarningCause cause, IReadOnlyList<ResultWarning> detailed, IReadOnlyList<string> text)
    {
        Assert.Contains(cause, detailed.Select(warning => warning.Cause));
        Assert.Equal(detailed.Select(warning => warning.Message), text);
    }
}
