namespace Bura.Ordering;

/// <summary>Where a <see cref="Bisection"/> puts a vertex.</summary>
internal enum Side : byte
{
    /// <summary>Not in the part of the graph that is being cut.</summary>
    Outside,
    Left,
    Right,
    Separator,
}
