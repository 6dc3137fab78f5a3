using Bura.Discretization;

namespace Bura.Solve.Options;

/// <summary>What the command line asks for.</summary>
internal sealed record Request
{
    /// <summary>The stiffness matrix or the mesh.</summary>
    public required string Input { get; init; }

    /// <summary>True also for a format that is not read, so that the reader of meshes can name it.</summary>
    public bool IsMesh => Formats.Meshes.MeshFormats.IsMesh(Input);

    public string? Mass { get; init; }

    public string? RightHandSide { get; init; }

    /// <summary>The file, point array or formula of the state at time 0, or null for zero.</summary>
    public string? Initial { get; init; }

    public string? Column { get; init; }

    /// <summary>The source, coefficients and boundary data of a mesh.</summary>
    public required Assignment[] Formulas { get; init; }

    /// <summary>Whether a mesh's vertices that coincide are joined.</summary>
    public bool MergesVertices { get; init; }

    /// <summary>The file of a vector that spans the null space.</summary>
    public string? NullVector { get; init; }

    public required FractionalEquation Equation { get; init; }

    /// <summary>The name of the catalogue's entry, if one stands for the power.</summary>
    public string? Approximation { get; init; }

    /// <summary>Whether the time scheme was chosen, and is not just the default.</summary>
    public bool NamesScheme { get; init; }

    public required SolveSettings Settings { get; init; }

    /// <summary>A path, or "-" for standard output.</summary>
    public string? Output { get; init; }

    public bool Json { get; init; }
}
