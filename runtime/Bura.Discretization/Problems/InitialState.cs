namespace Bura.Discretization.Problems;

/// <summary>The state at time 0: a function, values at the vertices, or neither for zero.</summary>
internal sealed record InitialState(Func<Position, double>? Function, double[]? AtVertices)
{
    /// <summary>Whether the function is projected, which keeps the place of a jump, or interpolated.</summary>
    public bool IsProjected { get; init; }

    public bool IsGiven => Function is not null || AtVertices is not null;

    public double[]? ValuesOn(Mesh mesh) => Function is null
        ? AtVertices
        : [.. Enumerable.Range(0, mesh.VertexCount).Select(vertex => Function(mesh.PositionOf(vertex)))];
}
