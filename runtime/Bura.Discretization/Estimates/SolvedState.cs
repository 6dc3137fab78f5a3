namespace Bura.Discretization.Estimates;

/// <summary>A solution u = v + w on a mesh, and the data that it came from.</summary>
/// <param name="Values">u at each vertex.</param>
/// <param name="Lift">v at each vertex, or null for zero.</param>
/// <param name="Rest">w at each unknown.</param>
/// <param name="Start">w at time 0, or nothing for a steady solution.</param>
internal sealed record SolvedState(double[] Values, double[]? Lift, double[] Rest, double[] Start)
{
    /// <summary>The exact load of the source less the one that was used, if they differ noticeably.</summary>
    public double[]? SourceDefect { get; init; }

    /// <summary>The same for the initial state.</summary>
    public double[]? InitialDefect { get; init; }
}
