namespace Bura.Discretization.Solving;

/// <summary>The problem for the unknowns alone, with zero boundary data, and the way back to the values.</summary>
internal interface IPosedSystem
{
    Mesh? Mesh { get; }

    /// <summary>The source at time 0.</summary>
    double[] Source { get; }

    /// <summary>If set, <see cref="Source"/> is a load vector, not nodal values, and this gives it in time.</summary>
    TimeSource? Load { get; }

    /// <summary>The unknowns at time 0.</summary>
    double[] Initial { get; }

    /// <summary>Of the solves that posing it took.</summary>
    IReadOnlyList<ResultWarning> Warnings { get; }

    double[] ToValues(ReadOnlySpan<double> unknowns);

    /// <summary>The bounds on the user's values, from the unknowns and their own bounds.</summary>
    SolveReport BoundValues(ReadOnlySpan<double> unknowns, SolveReport bounds);

    /// <summary>The norm of the user's values.</summary>
    double Norm(double[] values);

    /// <summary>Null if there is no mesh.</summary>
    MeshEstimate? EstimateMesh(double[] unknowns, double[] values);
}
