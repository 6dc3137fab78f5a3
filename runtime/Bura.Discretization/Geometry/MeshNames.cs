namespace Bura.Discretization.Geometry;

/// <summary>How messages speak of a mesh: in the words and numbers of the file or the code that gave it.</summary>
internal sealed record MeshNames(Numbering Cells, Numbering Vertices)
{
    /// <summary>Those of a mesh that was made from arrays.</summary>
    public static MeshNames Indices { get; } = new(new("cell", "cells"), new("vertex", "vertices"));

    /// <summary>Why the file may lack the groups that its user expects, as a sentence; or null.</summary>
    public string? WhyNoGroups { get; init; }
}
