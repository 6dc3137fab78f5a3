namespace Bura.Discretization.Solving;

/// <summary>Matrices with their data: the user's own, or those of a mesh.</summary>
internal interface IDiscreteSystem
{
    /// <summary>Whether posing the problem takes a solve, whose error shares the tolerance.</summary>
    bool HasBoundaryData { get; }

    EllipticOperator Analyse(FractionalEquation equation, SolverOptions options);

    IPosedSystem Pose(EllipticOperator a, FractionalEquation equation, double tolerance);
}
