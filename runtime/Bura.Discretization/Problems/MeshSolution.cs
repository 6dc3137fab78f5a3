using Bura.Discretization.Solving;

namespace Bura.Discretization;

/// <summary>The solution of a problem on a mesh.</summary>
public sealed class MeshSolution
{
    private readonly Outcome outcome;

    internal MeshSolution(Mesh mesh, Outcome outcome)
    {
        Mesh = mesh;
        this.outcome = outcome;
    }

    /// <summary>The mesh that the values are on. If it was refined, the given vertices come first, in order.</summary>
    public Mesh Mesh { get; }

    /// <summary>u at each vertex. One that no cell uses has the value at the nearest point of the mesh.</summary>
    public double[] Values => outcome.Values;

    /// <summary>
    /// A bound on the relative error in the L² norm, against the exact solution on this mesh. It is infinite where u
    /// cannot be told from zero.
    /// </summary>
    public double ErrorBound => outcome.Bounds.ErrorBound;

    /// <summary>The same bound on the error itself.</summary>
    public double AbsoluteErrorBound => outcome.Bounds.AbsoluteErrorBound;

    /// <summary>
    /// An estimate, not a bound, of the relative L² distance from the solution on this mesh to that of the equation, on
    /// the polygon that the mesh outlines. Null if estimates were turned off, or there is no unknown.
    /// </summary>
    public double? MeshError => outcome.Mesh?.Relative;

    /// <summary>An estimate of the relative error of the time scheme. Null without steps or estimates.</summary>
    public double? TimeError => outcome.TimeError;

    /// <summary>The time steps that were taken, or 0.</summary>
    public int Steps => outcome.Steps;

    /// <summary>What the user should know about the result. Usually empty.</summary>
    public IReadOnlyList<ResultWarning> Warnings => outcome.Warnings;

    /// <summary>The method, the spectrum and the times.</summary>
    public SolveSummary Summary => outcome.Summary;

    /// <summary>
    /// Where <see cref="MeshError"/> arises: a value for each cell, whose squares add up to its square. Null if it is.
    /// </summary>
    public double[]? GetCellErrors() =>
        outcome.Mesh is { } estimate ? Array.ConvertAll(estimate.Squares(), Math.Sqrt) : null;
}
