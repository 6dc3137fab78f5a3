namespace Bura.Discretization;

/// <summary>The solution of a problem on a mesh.</summary>
public sealed class MeshSolution
{
    internal MeshSolution(double[] values, double errorBound, IReadOnlyList<ResultWarning> warnings) =>
        (Values, ErrorBound, Warnings) = (values, errorBound, warnings);

    /// <summary>u at each vertex. One that no cell uses has the value at the nearest point of the mesh.</summary>
    public double[] Values { get; }

    /// <summary>A bound on the relative error in the L² norm, against the exact solution on this mesh.</summary>
    public double ErrorBound { get; }

    /// <summary>What the user should know about the result. Usually empty.</summary>
    public IReadOnlyList<ResultWarning> Warnings { get; }
}
