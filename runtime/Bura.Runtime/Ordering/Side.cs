namespace Bura.Ordering;

internal enum Side : byte
{
    /// <summary>Not in the part of the graph that is being cut.</summary>
    Outside,
    Left,
    Right,
    Separator,
}
