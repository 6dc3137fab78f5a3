using System.Runtime.InteropServices;

namespace Bura;

/// <summary>
/// Nested dissection as far down as it pays, and minimum degree below. The order is filled from its end: each separator
/// goes in before the parts that it leaves are looked at.
/// </summary>
internal sealed class FillReducingOrder
{
    private readonly Graph graph;
    private readonly int[] order;
    private readonly LevelSearch search;
    private readonly SubgraphBuilder subgraphs;
    private readonly MinimumDegree minimumDegree = new();
    private readonly Stack<Part> parts = new();
    private readonly Lazy<SeparatorRefiner> refiner;
    private readonly Bisection levelCut;
    private int unordered;

    private FillReducingOrder(Graph graph)
    {
        this.graph = graph;
        order = new int[graph.Size];
        unordered = graph.Size;
        search = new LevelSearch(graph);
        subgraphs = new SubgraphBuilder(graph);
        refiner = new(() => new SeparatorRefiner(graph.Size));
        levelCut = new Bisection(new Side[graph.Size]);
    }

    /// <param name="graph">The pattern of the matrix.</param>
    /// <param name="dissect">False for minimum degree alone.</param>
    /// <param name="report">Takes the fraction done, and may throw to cancel.</param>
    /// <returns>The vertices in the order of elimination, and whether any separator was used.</returns>
    public static (int[] Order, bool Dissected) Find(Graph graph, bool dissect, Action<double> report)
    {
        var finder = new FillReducingOrder(graph);
        finder.SetHubsAside();
        finder.FindParts([.. Enumerable.Range(0, graph.Size)], tryMultilevel: true);
        bool dissected = false;
        while (finder.parts.TryPop(out var part))
        {
            report(1 - ((double)finder.unordered / graph.Size));
            if (dissect && part.IsWorthCutting && finder.Dissect(part))
            {
                dissected = true;
            }
            else
            {
                finder.OrderGreedily(part.Vertices);
            }
        }

        return (finder.order, dissected);
    }

    // A vertex joined to much of the graph belongs last, and would make every step of minimum degree scan its list.
    private void SetHubsAside()
    {
        double limit = Math.Max(16, 10 * Math.Sqrt(graph.Size));
        for (int vertex = 0; vertex < graph.Size; vertex++)
        {
            if (graph.Degree(vertex) > limit)
            {
                PlaceLast(vertex);
            }
        }
    }

    private void PlaceLast(int vertex)
    {
        order[--unordered] = vertex;
        search.Remove(vertex);
        levelCut.Sides[vertex] = Side.Outside;
    }

    private void FindParts(int[] vertices, bool tryMultilevel)
    {
        int searches = search.Searches;
        foreach (int vertex in vertices)
        {
            if (search.IsSeenSince(vertex, searches))
            {
                continue;
            }

            // A separator of w vertices costs about w³ to factor; cutting pays when that outweighs the search for it.
            search.From(vertex);
            int size = search.Reached.Length;
            bool isWorthCutting = size > Tune.MinLeaf && Math.Pow(search.Width, 3) > Tune.LeafWork * size;
            parts.Push(new Part(search.Reached.ToArray(), search.FarEnd, isWorthCutting, tryMultilevel));
        }
    }

    private bool Dissect(Part part)
    {
        var (separator, cost) = CutAtLevels(part);
        bool tryMultilevel = false;
        if (part.TryMultilevel && part.Vertices.Length > Tune.MinMultilevel)
        {
            var cut = new MultilevelSeparator(refiner.Value).Find(subgraphs.Copy(part.Vertices, withBorder: false));

            // Where level cuts win clearly, as on stencils with only axial neighbours, they also win further down.
            tryMultilevel = cut.Cost < Tune.Keep * cost;
            if (cut.Cost < cost)
            {
                (separator, cost) = ([.. cut.Separator.Select(local => part.Vertices[local])], cut.Cost);
            }
        }

        if (!(cost < part.Vertices.Length / 2.0))
        {
            return false;
        }

        foreach (int vertex in separator)
        {
            PlaceLast(vertex);
        }

        FindParts(part.Vertices, tryMultilevel);
        return true;
    }

    private (int[] Separator, double Cost) CutAtLevels(Part part)
    {
        (int[] Separator, double Cost) best = ([], double.PositiveInfinity);
        for (int attempt = 0, root = part.Corner; attempt < Tune.LevelCuts; attempt++)
        {
            search.From(root);
            root = attempt == 1 ? search.Level(search.Depth / 2)[0] : search.FarEnd;
            levelCut.CutAtBestLevel(search, null);
            refiner.Value.Refine(graph, null, levelCut);
            if (levelCut.Cost < best.Cost)
            {
                best = ([.. levelCut.Separator], levelCut.Cost);
            }
        }

        return best;
    }

    private void OrderGreedily(int[] vertices)
    {
        if (Tune.SortLeaf > 0) Array.Sort(vertices);
        unordered -= vertices.Length;
        var places = order.AsSpan(unordered, vertices.Length);
        if (vertices.Length > 1)
        {
            minimumDegree.Order(subgraphs.Copy(vertices, withBorder: true), places);
        }

        foreach (ref int place in places)
        {
            place = vertices[place];
        }
    }

    /// <summary>A connected set of vertices that separators have cut off.</summary>
    private readonly record struct Part(int[] Vertices, int Corner, bool IsWorthCutting, bool TryMultilevel);
}
