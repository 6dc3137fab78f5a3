using Bura.Discretization.Geometry;

namespace Bura.Discretization.Elements;

/// <summary>The places where one of a problem's functions jumps, on one mesh.</summary>
internal sealed class Jumps
{
    // A jump counts from this share of the function's range on.
    private const double LeastJump = 0.05;

    // A jump that is nearer to a vertex than this share of its edge is taken to pass through it.
    private const double NearVertex = 1e-3;

    // How far into each of its cells a vertex is moved, to see whether a jump passes through it.
    private const double Nudge = 1e-2;

    private const int Halvings = 40;

    private readonly Mesh mesh;
    private readonly ByRegion<Func<Position, double>> functions;
    private readonly VertexSamples samples;
    private readonly double threshold;

    /// <param name="mesh">The mesh.</param>
    /// <param name="functions">The function in each cell.</param>
    /// <param name="threshold">The least jump, if that does not depend on the range.</param>
    public Jumps(Mesh mesh, ByRegion<Func<Position, double>> functions, double? threshold = null)
    {
        this.mesh = mesh;
        this.functions = functions;
        samples = new VertexSamples(mesh, functions);
        this.threshold = threshold ?? (LeastJump * samples.Range);
    }

    /// <summary>Set if the function is the logarithm of the diffusion.</summary>
    public bool IsOfDiffusion { get; init; }

    public bool AreAnyPossible => samples.Range > threshold;

    /// <summary>Writes the place of each jump along an edge, as a share of it from its lower vertex.</summary>
    public void FindCuts(MeshEdges edges, double[] shares)
    {
        var isSeen = new bool[edges.Count];
        for (int cell = 0, cellCount = mesh.CellCount; cell < cellCount; cell++)
        {
            ReadOnlySpan<int> vertices = samples.RangeIn(cell) > threshold ? mesh.VerticesOf(cell) : [];
            for (int pair = 0; pair < vertices.Length * vertices.Length; pair++)
            {
                int lower = vertices[pair / vertices.Length], higher = vertices[pair % vertices.Length];
                if (lower < higher && Math.Abs(samples.At(cell, lower) - samples.At(cell, higher)) > threshold)
                {
                    int edge = edges.Between(lower, higher);
                    shares[edge] = isSeen[edge] || shares[edge] > 0 ? shares[edge] : Locate(cell, lower, higher);
                    isSeen[edge] = true;
                }
            }
        }
    }

    /// <summary>Marks the vertices that a jump passes through.</summary>
    public void FindSides(bool[] isOnSide)
    {
        foreach (int vertex in Suspects())
        {
            isOnSide[vertex] |= PassesThrough(vertex);
        }
    }

    /// <summary>The cells that a jump passes through, each with the range of the function inside it.</summary>
    public IEnumerable<(int Cell, Extremes Range)> CutCells()
    {
        for (int cell = 0; cell < mesh.CellCount; cell++)
        {
            if (samples.RangeIn(cell) > threshold)
            {
                var inside = Extremes.Of([.. mesh.VerticesOf(cell).ToArray().Select(vertex => Inside(cell, vertex))]);
                if (inside.Greatest - inside.Least > threshold)
                {
                    yield return (cell, inside);
                }
            }
        }
    }

    /// <summary>Whether a jump runs along an edge, so that the cells around it differ.</summary>
    public bool RunsAlong(int a, int b)
    {
        var range = Extremes.None;
        foreach (int cell in mesh.Topology.CellsAround(a))
        {
            if (mesh.VerticesOf(cell).Contains(b))
            {
                double value = functions[cell]?.Invoke(mesh.CentreOf(mesh.VerticesOf(cell))) ?? 0;
                range = range.With(new(value, value));
            }
        }

        return range.Greatest - range.Least > threshold && PassesThrough(a) && PassesThrough(b);
    }

    /// <summary>The function a little way into a cell from one of its vertices.</summary>
    public double Inside(int cell, int vertex)
    {
        Position place = mesh.PositionOf(vertex);
        return functions[cell]?.Invoke(place.Plus(mesh.CentreOf(mesh.VerticesOf(cell)).Minus(place).Times(Nudge))) ?? 0;
    }

    private bool PassesThrough(int vertex)
    {
        var range = Extremes.None;
        foreach (int cell in mesh.Topology.CellsAround(vertex))
        {
            double value = Inside(cell, vertex);
            range = range.With(new(value, value));
        }

        return range.Greatest - range.Least > threshold;
    }

    /// <summary>The vertices of cells in which the function changes enough, and those between regions.</summary>
    private HashSet<int> Suspects()
    {
        HashSet<int> suspects = [];
        for (int cell = 0, cellCount = mesh.CellCount; cell < cellCount; cell++)
        {
            bool changes = samples.RangeIn(cell) > threshold;
            foreach (int vertex in mesh.VerticesOf(cell))
            {
                if (changes || !ReferenceEquals(functions[cell], functions[mesh.Topology.CellsAround(vertex)[0]]))
                {
                    suspects.Add(vertex);
                }
            }
        }

        return suspects;
    }

    /// <returns>Zero if the change along the edge is smooth, or lies at one of its ends.</returns>
    private double Locate(int cell, int lower, int higher)
    {
        Position start = mesh.PositionOf(lower), edge = mesh.PositionOf(higher).Minus(start);
        double ValueAt(double share) => functions[cell]!(start.Plus(edge.Times(share)));
        (double Share, double Value) from = (NearVertex, ValueAt(NearVertex));
        (double Share, double Value) to = (1 - NearVertex, ValueAt(1 - NearVertex));
        for (int step = 0; step < Halvings && Math.Abs(to.Value - from.Value) > threshold; step++)
        {
            double share = (from.Share + to.Share) / 2, value = ValueAt(share);
            if (Math.Abs(value - from.Value) > Math.Abs(to.Value - value))
            {
                to = (share, value);
            }
            else
            {
                from = (share, value);
            }
        }

        return Math.Abs(to.Value - from.Value) > threshold ? from.Share : 0;
    }
}
