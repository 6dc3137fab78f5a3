using Bura.Discretization;

namespace Bura.Solve.Equations;

/// <summary>The user's matrices or mesh with their data, once they have been read.</summary>
internal interface IEquation
{
    /// <summary>Null for matrices.</summary>
    Mesh? Mesh { get; }

    /// <summary>What the user should know about the input.</summary>
    IReadOnlyList<string> Warnings { get; }

    /// <summary>The solution, if the boundary data leave no unknown.</summary>
    double[]? FixedSolution { get; }

    /// <summary>Whether posing the problem takes a solve, whose error shares the tolerance.</summary>
    bool HasBoundaryData { get; }

    EllipticOperator Analyse(SolverOptions options);

    /// <summary>The problem for the unknowns alone, with zero boundary data.</summary>
    PosedProblem Pose(EllipticOperator a, double tolerance);
}
