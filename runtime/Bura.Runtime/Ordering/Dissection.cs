namespace Bura.Ordering;

/// <summary>When an ordering may use separators.</summary>
internal enum Dissection
{
    Never,

    /// <summary>
    /// Not in a component whose first separator is small: minimum degree does about as well on thin shapes, and sooner.
    /// </summary>
    WherePromising,

    Always,
}
