using MathNet.Numerics.LinearAlgebra;

namespace Bura.MathNet.Tests;

/// <summary>Each overload leaves its warnings on the caller's solver. These arise only once it has the data.</summary>
public class WarningTests
{
    private static readonly Matrix<double> Ring = Matrix<double>.Build.Sparse(3, 3, (i, j) => i == j ? 2 : -1);
    private static readonly Matrix<double> Stiff = Matrix<double>.Build.SparseDiagonal(3, 3e11);

    [Fact]
    public void OfSolves()
    {
        var a = Ring.ToEllipticOperator(options: new() { NullSpace = NullSpace.Constant });
        Vector<double> f = Vector<double>.Build.Dense([1, 2, 4]);

        // A sparse matrix is solved in parts, and only its first column has a mean.
        Matrix<double> columns = Matrix<double>.Build.Sparse(3, 40, (i, j) => j == 0 ? f[i] : 0);
        Action<FractionalSolver>[] solves =
        [
            solver => solver.Solve(f),
            solver => solver.Solve(f, Vector<double>.Build.Sparse(3)),
            solver => solver.SolveLoad(f),
            solver => solver.SolveLoad(f, Vector<double>.Build.Dense(3)),
            solver => solver.SolveMany(columns),
            solver => solver.SolveManyLoads(columns),
        ];
        Assert.All(solves, solve =>
        {
            using FractionalSolver solver = a.Fractional(AnyAlpha.Families, 0.5);
            AssertGains(WarningCause.MeanRemoved, () => solver.DetailedWarnings, () => solve(solver));
        });
    }

    [Fact]
    public void OfEvolutions()
    {
        Vector<double> initial = Vector<double>.Build.Dense(3, 1);
        Action<ExactEvolution>[] evolutions =
        [
            evolution => evolution.Evolve(initial, null),
            evolution => evolution.EvolveLoad(initial, null),
        ];
        Assert.All(evolutions, evolve =>
        {
            using ExactEvolution evolution = Stiff.ToEllipticOperator().EvolutionAt(AnyAlpha.Families, 0.5, [1]);
            AssertGains(WarningCause.OnlyAbsoluteBound, () => evolution.DetailedWarnings, () => evolve(evolution));
        });
    }

    [Fact]
    public void OfSteps()
    {
        Vector<double> none = Vector<double>.Build.Sparse(3);
        Action<TimeStepper, Vector<double>>[] steps =
        [
            (stepper, state) => stepper.Step(state),
            (stepper, state) => stepper.Step(state, none),
            (stepper, state) => stepper.Step(state, _ => none),
            (stepper, state) => stepper.StepLoad(state, _ => none),
        ];
        Assert.All(steps, step =>
        {
            using TimeStepper stepper = Stiff.ToEllipticOperator().Evolution(AnyAlpha.Families, 0.5, stepLength: 1);
            Vector<double> state = Vector<double>.Build.Dense(3, 1e-320);
            AssertGains(WarningCause.OnlyAbsoluteBound, () => stepper.DetailedWarnings, () => step(stepper, state));
        });
    }

    private static void AssertGains(WarningCause cause, Func<IReadOnlyList<ResultWarning>> warnings, Action use)
    {
        Assert.DoesNotContain(warnings(), warning => warning.Cause == cause);
        use();
        Assert.Contains(warnings(), warning => warning.Cause == cause);
    }
}
