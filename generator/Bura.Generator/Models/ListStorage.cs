namespace Bura.Generator.Models;

/// <summary>How the lists of an approximation are stored and returned.</summary>
internal enum ListStorage
{
    /// <summary>A span straight over the assembly's data.</summary>
    LiteralSpan,

    /// <summary>A span over an array made once, where a span over a literal would allocate at each access.</summary>
    CachedSpan,

    /// <summary>A new array each time, where there are no spans.</summary>
    ArrayCopy,
}
