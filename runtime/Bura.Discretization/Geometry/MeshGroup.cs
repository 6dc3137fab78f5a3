using System.Globalization;

namespace Bura.Discretization;

/// <summary>A region of a mesh, or a set of its faces, edges or vertices: what Gmsh calls a physical group.</summary>
public sealed class MeshGroup
{
    internal MeshGroup(string? name, int? number, int dimension, int[] members) =>
        (Name, Number, Dimension, Members) = (name, number, dimension, members);

    /// <summary>Its name, if it has one.</summary>
    public string? Name { get; }

    /// <summary>Its number, if it came from a file that gives one.</summary>
    public int? Number { get; }

    /// <summary>That of the mesh for a region, and one less for a part of the boundary.</summary>
    public int Dimension { get; }

    /// <summary>The cells of a region. For any other group, the vertices of one simplex after another.</summary>
    internal int[] Members { get; }

    /// <summary>The name and the number, as in "inlet (3)".</summary>
    public override string ToString() => Name is not null && Number is not null
        ? FormattableString.Invariant($"{Name} ({Number})")
        : Name ?? Number!.Value.ToString(CultureInfo.InvariantCulture);
}
