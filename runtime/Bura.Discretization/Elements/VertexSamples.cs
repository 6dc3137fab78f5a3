namespace Bura.Discretization.Elements;

/// <summary>
/// The values of each cell's function at its corners, which show where it changes fast. A function is called once at a
/// vertex, as long as the cells around it come one after another.
/// </summary>
internal sealed class VertexSamples
{
    private readonly Mesh mesh;
    private readonly ByRegion<Func<Position, double>> functions;
    private readonly (Func<Position, double>? Function, double Value)[] last;

    public VertexSamples(Mesh mesh, ByRegion<Func<Position, double>> functions)
    {
        this.mesh = mesh;
        this.functions = functions;
        last = new (Func<Position, double>?, double)[mesh.VertexCount];
        var range = Extremes.None;
        for (int cell = 0, cellCount = mesh.CellCount; cell < cellCount; cell++)
        {
            range = range.With(ExtremesIn(cell));
        }

        Range = range.Greatest - range.Least;
    }

    /// <summary>The greatest value less the least.</summary>
    public double Range { get; }

    public double RangeIn(int cell)
    {
        var (least, greatest) = ExtremesIn(cell);
        return greatest - least;
    }

    /// <summary>Zero where the cell has no function, or that has no finite value, as it need not at a vertex.</summary>
    public double At(int cell, int vertex)
    {
        Func<Position, double>? function = functions[cell];
        if (!ReferenceEquals(last[vertex].Function, function))
        {
            double value = function?.Invoke(mesh.PositionOf(vertex)) ?? 0;
            last[vertex] = (function, double.IsFinite(value) ? value : 0);
        }

        return last[vertex].Value;
    }

    private Extremes ExtremesIn(int cell)
    {
        var range = Extremes.None;
        foreach (int vertex in mesh.VerticesOf(cell))
        {
            double value = At(cell, vertex);
            range = range.With(new(value, value));
        }

        return range;
    }
}
