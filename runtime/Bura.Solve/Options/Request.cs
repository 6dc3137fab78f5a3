using Bura.Approximations;

namespace Bura.Solve.Options;

/// <summary>
/// What the command line asks for. Exactly one of <see cref="Alpha"/> and <see cref="Approximation"/> is set.
/// </summary>
internal sealed record Request
{
    /// <summary>Double precision cannot promise less.</summary>
    public const double TightestTolerance = 1e-12;

    /// <summary>The stiffness matrix or the mesh.</summary>
    public required string Input { get; init; }

    /// <summary>True also for a format that is not read, so that the reader of meshes can name it.</summary>
    public bool IsMesh => Formats.Meshes.MeshFormats.IsMesh(Input);

    public string? Mass { get; init; }

    public string? RightHandSide { get; init; }

    public string? Column { get; init; }

    /// <summary>The source, coefficients and boundary data of a mesh.</summary>
    public required Assignment[] Formulas { get; init; }

    public bool IsLumped { get; init; }

    /// <summary>Whether a mesh's vertices that coincide are joined.</summary>
    public bool MergesVertices { get; init; }

    public double? Alpha { get; init; }

    public double Tolerance { get; init; }

    public RationalApproximation? Approximation { get; init; }

    public double Reaction { get; init; }

    /// <summary>The term W A^P that is added to A^α.</summary>
    public (double Weight, double Exponent)? Plus { get; init; }

    public TimeRequest? Time { get; init; }

    /// <summary>The file of a vector that spans the null space.</summary>
    public string? NullVector { get; init; }

    public required SolverOptions Options { get; init; }

    public int Repeat { get; init; }

    /// <summary>A path, or "-" for standard output.</summary>
    public string? Output { get; init; }

    public bool Json { get; init; }
}
