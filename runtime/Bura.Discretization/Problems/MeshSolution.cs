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

    /// <summary>The mesh that the values are on.</summary>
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

    /// <summary>What the user should know about the result. Usually empty.</summary>
    public IReadOnlyList<ResultWarning> Warnings => outcome.Warnings;

    /// <summary>The method, the spectrum and the times.</summary>
    public SolveSummary Summary => outcome.Summary;
}
