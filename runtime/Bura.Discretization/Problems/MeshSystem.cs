using Bura.Discretization.Solving;

namespace Bura.Discretization.Problems;

/// <summary>An assembled problem, as the path to its solution sees it.</summary>
internal sealed class MeshSystem(DiscreteProblem problem) : IDiscreteSystem
{
    public bool HasBoundaryData => problem.HasBoundaryData;

    // A given approximation, or the bound on an exponential decay, is only as good as the lower bound is sharp. So
    // then that is searched for.
    public EllipticOperator Analyse(FractionalEquation equation, SolverOptions options) => problem.Operator.Analyse(
        options, usesLowerBound: equation is { Approximation: null, Time: not { Steps: null, Order: 1 } });

    public IPosedSystem Pose(EllipticOperator a, FractionalEquation equation, double tolerance) =>
        new PosedMesh(problem, a, equation, tolerance);
}
