namespace Bura.Discretization.Problems;

/// <summary>Solves for the lift and the rest, each tightly enough for their sum to meet the tolerance.</summary>
internal static class SteadySolve
{
    private const double TightestTolerance = 1e-12;

    // Half for each of the two solves, and half again in case they partly cancel.
    private const double ShareOfEachSolve = 0.25;

    public static MeshSolution Run(
        DiscreteProblem problem,
        EllipticOperator a,
        ApproximationFamilies families,
        double alpha,
        double reaction,
        double tolerance)
    {
        bool isShared = problem.HasBoundaryData && tolerance is > TightestTolerance and < 1;
        double share = isShared ? Math.Max(ShareOfEachSolve * tolerance, TightestTolerance) : tolerance;
        MeshSolution solution = Attempt(share);
        if (isShared && solution.ErrorBound > tolerance && share > TightestTolerance)
        {
            solution = Attempt(Math.Max(share * ShareOfEachSolve * tolerance / solution.ErrorBound, TightestTolerance));
        }

        if (solution.ErrorBound > tolerance && solution.Warnings.All(w => w.Cause != WarningCause.ToleranceMissed))
        {
            var missed = new ResultWarning(
                WarningCause.ToleranceMissed,
                $"The lift and the rest of the solution partly cancel, so the bound is {solution.ErrorBound:0.0e+0}.");
            return new MeshSolution(solution.Values, solution.ErrorBound, [.. solution.Warnings, missed]);
        }

        return solution;

        MeshSolution Attempt(double each)
        {
            Lifting lifting = problem.Lift(a, families, reaction, each);
            using FractionalSolver solver = a.Fractional(families, alpha, reaction, each);
            double[] load = new double[a.Size], rest = new double[a.Size];
            lifting.GetLoad(0, load);
            SolveReport report = lifting.SourceInNullSpace() is { } constants
                ? solver.Solve(constants, rest)
                : solver.SolveLoad(load, rest);
            double bound = problem.HasBoundaryData
                ? lifting.BoundError(rest, report.AbsoluteErrorBound)
                : report.ErrorBound;
            return new MeshSolution(lifting.ToVertexValues(rest), bound, []);
        }
    }
}
