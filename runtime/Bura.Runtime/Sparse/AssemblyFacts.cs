namespace Bura.Sparse;

/// <summary>
/// What the code that assembled a pencil knows beyond its entries. With these, the bounds are against the exact
/// matrices S* and M* that it stands for. Rows are in the user's order. Nothing here is checked.
/// </summary>
/// <param name="RowSums">Of S. They define its diagonal, in which a small one would be lost to rounding.</param>
internal sealed record AssemblyFacts(double[] RowSums)
{
    /// <summary>The part of a row that lies in no weakly held part.</summary>
    public const int Firm = -1;

    /// <summary>|x·(S − S*) x| is at most this share of x·S x, plus <see cref="StiffnessPerMass"/> x·M x.</summary>
    public double StiffnessShare { get; init; }

    /// <inheritdoc cref="StiffnessShare"/>
    public double StiffnessPerMass { get; init; }

    /// <summary>Each entry of M is within this share of the exact one.</summary>
    public double MassShare { get; init; }

    /// <summary>The rows that a constant null space leaves out, if it has some components and not others.</summary>
    public bool[]? AnchoredRows { get; init; }

    /// <summary>
    /// For each row, the number of its component if that is held so weakly that its constants are nearly a null
    /// vector. Null if none is.
    /// </summary>
    public int[]? WeakPartOf { get; init; }

    /// <summary>Names the place that makes the spectrum too wide, and the cure, in the terms of the mesh.</summary>
    public required Func<string> ExplainWidth { get; init; }
}
