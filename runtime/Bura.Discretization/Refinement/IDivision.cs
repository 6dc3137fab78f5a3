namespace Bura.Discretization.Refinement;

/// <summary>
/// A rule that cuts simplices at points on their edges. It cuts a face in the same way whichever simplex it is asked
/// about, so the parts conform, and groups of faces follow their cells.
/// </summary>
internal interface IDivision
{
    /// <summary>The new vertices, which are numbered after the old ones.</summary>
    IReadOnlyList<EdgePoint> Points { get; }

    /// <summary>Adds the vertices of each part of a simplex of any dimension.</summary>
    void Divide(ReadOnlySpan<int> simplex, List<int> parts);
}
