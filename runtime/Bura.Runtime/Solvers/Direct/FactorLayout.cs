namespace Bura.Solvers.Direct;

/// <summary>How the terms of one sum are grouped, and whether their factors are all kept.</summary>
/// <param name="Widths">The lanes of each group. Groups that take turns are equally wide.</param>
/// <param name="Batch">The right-hand sides that are solved together.</param>
/// <param name="Turns">Why the groups share one factor's memory, if they do.</param>
internal readonly record struct FactorLayout(int[] Widths, int Batch, FactorLayout.Reason Turns)
{
    public enum Reason
    {
        None,
        OneSolve,
        MemoryLimit,
    }

    public static int[] Equal(int terms, int lanes) => [.. Enumerable.Repeat(lanes, (terms + lanes - 1) / lanes)];
}
