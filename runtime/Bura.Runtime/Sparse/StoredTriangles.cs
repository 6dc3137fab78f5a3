namespace Bura;

/// <summary>How a list of entries describes a symmetric matrix.</summary>
public enum StoredTriangles
{
    /// <summary>Every entry is listed. The two triangles must agree up to rounding, and are averaged.</summary>
    Both,

    /// <summary>Each off-diagonal pair is listed once, in either triangle, and is mirrored.</summary>
    One,
}
