namespace Bura.Ordering;

/// <summary>
/// A vertex, whose list holds its cliques and then its neighbours; once eliminated, a clique, whose list holds its
/// members.
/// </summary>
internal struct QuotientVertex
{
    public int Start, Length, Cliques;

    // The original vertices that it stands for: zero once eliminated or merged.
    public int Weight;

    // A vertex's bound on the weight of its neighbours, or a clique's weight.
    // In an absorbed clique it is negative: the complement of the clique that absorbed it.
    public int Degree;

    // A vertex's hash, or a clique's weight outside the newest clique.
    public int Scratch;

    // The weight of the pivots next to the vertex that its list does not show yet.
    public int Missed;
    public int Stamp, NextMerged, LastMerged, Label;

    public readonly bool IsStale => Missed > 0;
}
