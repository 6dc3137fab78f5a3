namespace Bura.Discretization;

/// <summary>The state of an evolution at one time.</summary>
public sealed class Snapshot
{
    internal Snapshot(double time, double[] values, Mesh? mesh)
    {
        Time = time;
        Values = values;
        Mesh = mesh;
    }

    /// <summary>The time.</summary>
    public double Time { get; }

    /// <summary>u at each vertex, or at each row of the matrices. The array is the receiver's to keep.</summary>
    public double[] Values { get; }

    /// <summary>The mesh, or null for a problem that is given by its matrices.</summary>
    public Mesh? Mesh { get; }
}
