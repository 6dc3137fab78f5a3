using System.Runtime.CompilerServices;
using Bura.Sparse;

namespace Bura.Ordering;

/// <summary>
/// Nested dissection as far down as it pays, and minimum degree below. The order is filled from its end: each separator
/// goes in before the parts that it leaves are looked at.
/// </summary>
internal sealed class FillReducingOrder
{
    // A separator of w vertices costs about w³ to factor. Seeking it pays when that is this many times the vertices to
    // search,
    private const double CutWorkPerVertex = 20;

    // and seeking it on contracted graphs, when it is this many times the edges.
    private const double MultilevelWorkPerEdge = 300;

    // On fewer vertices than these, minimum degree, or a cut at a level, does about as well.
    private const int SmallestCut = 200, SmallestMultilevelCut = 500;

    // A part's children seek multilevel cuts too, unless its own cost this many times as much as the cut at a level.
    private const double MultilevelAllowance = 1.05;

    // Refinement that leaves more than this share of a cut's cost is not worth repeating on the children.
    private const double FutileRefinement = 0.97;

    // A hub has more neighbours than this many times the root of the graph's size.
    // So there are few hubs, and their block of the factor is small even when it is full.
    private const double HubDegreePerRoot = 10;
    private const double LeastHubDegree = 16;

    private readonly Graph graph;
    private readonly int[] order;
    private readonly LevelSearch search;
    private readonly SubgraphBuilder subgraphs;
    private readonly MinimumDegree minimumDegree = new();
    private readonly Stack<Part> parts = new();
    private readonly SeparatorRefiner refiner;
    private readonly Bisection levelCut;
    private int unordered;

    private FillReducingOrder(Graph graph)
    {
        this.graph = graph;
        order = [.. Enumerable.Range(0, graph.Size)];
        unordered = graph.Size;
        search = new LevelSearch(graph);
        subgraphs = new SubgraphBuilder(graph);
        refiner = new SeparatorRefiner(graph.Size);
        levelCut = new Bisection(new Side[graph.Size]);
    }

    /// <summary>
    /// How hard to look for a separator. A part inherits the least effort that did as well as any on its parent.
    /// </summary>
    private enum Effort
    {
        Levels,
        RefinedLevels,
        Multilevel,
        Unknown,
    }

    /// <param name="graph">The pattern of the matrix.</param>
    /// <param name="dissection">When to use separators.</param>
    /// <param name="report">Takes the fraction done, and may throw to cancel.</param>
    /// <returns>The vertices in the order of elimination, and whether the largest component was dissected.</returns>
    public static (int[] Order, bool Dissected) Find(Graph graph, Dissection dissection, Action<double> report)
    {
        var finder = new FillReducingOrder(graph);
        finder.Split(0, finder.Hubs(), Effort.Unknown);
        (int Size, bool Dissected) largest = default;
        while (finder.parts.TryPop(out var part))
        {
            report(1 - ((double)finder.unordered / graph.Size));
            bool dissected = dissection != Dissection.Never && part.IsWorthCutting && finder.Dissect(part, dissection);
            if (!dissected)
            {
                finder.OrderGreedily(part);
            }

            largest = part.Size > largest.Size ? (part.Size, dissected) : largest;
        }

        return (finder.order, largest.Dissected);
    }

    // A vertex joined to much of the graph belongs last, and would leave no level of a search small.
    private int[] Hubs()
    {
        double limit = Math.Max(LeastHubDegree, HubDegreePerRoot * Math.Sqrt(graph.Size));
        return Array.FindAll(order, vertex => graph.Degree(vertex) > limit);
    }

    // The parts waiting on the stack lie in the unordered front of the array, the top one last.
    private Span<int> VerticesOf(Part part) => order.AsSpan(unordered - part.Size, part.Size);

    /// <summary>
    /// Orders the separator last among the unordered vertices from <paramref name="start"/> on, and stacks the
    /// components of the rest.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Split(int start, int[] separator, Effort effort)
    {
        foreach (int vertex in separator)
        {
            search.Remove(vertex);
            levelCut.Sides[vertex] = Side.Outside;
        }

        var vertices = order.AsSpan(start..unordered);
        int searches = search.Searches, found = 0;
        foreach (int vertex in vertices)
        {
            if (!search.IsSeenSince(vertex, searches))
            {
                search.From(vertex, keep: found);
                int size = search.Reached.Length;
                bool isWorthCutting = size > SmallestCut && Math.Pow(search.Width, 3) > CutWorkPerVertex * size;
                parts.Push(new Part(size, search.FarEnd, isWorthCutting, effort));
                found += size;
            }
        }

        search.AllKept[..found].CopyTo(vertices);
        separator.CopyTo(vertices[found..]);
        unordered -= separator.Length;
    }

    private bool Dissect(Part part, Dissection dissection)
    {
        var (separator, cost, effort) = CutAtLevels(part);
        double cutWork = Math.Pow(cost, 3);
        bool isFirstCut = part.Effort == Effort.Unknown;
        if (isFirstCut && dissection == Dissection.WherePromising && cutWork < CutWorkPerVertex * part.Size)
        {
            return false;
        }

        double multilevelWork = MultilevelWorkPerEdge * graph.EdgeEnds / graph.Size * part.Size;
        bool mayPay = part.Effort == Effort.Multilevel || (isFirstCut && cutWork > multilevelWork);
        if (mayPay && part.Size > SmallestMultilevelCut)
        {
            var cut = new MultilevelSeparator(refiner).Find(subgraphs.Copy(VerticesOf(part), withBorder: false));
            effort = cut.Cost < MultilevelAllowance * cost ? Effort.Multilevel : effort;
            if (cut.Cost < cost)
            {
                (separator, cost) = ([.. cut.Separator.Select(local => VerticesOf(part)[local])], cut.Cost);
            }
        }

        if (!(cost < part.Size / 2.0))
        {
            return false;
        }

        Split(unordered - part.Size, separator, effort);
        return true;
    }

    /// <summary>
    /// On a stencil with only axial neighbours, the levels from a corner are diagonal, and better than any refinement.
    /// </summary>
    private (int[] Separator, double Cost, Effort Needed) CutAtLevels(Part part)
    {
        // A few large parts settle the effort, since the first cut alone may be at a neck that tells nothing.
        bool refines = part.Effort != Effort.Levels || part.Size > graph.Size / 3;
        (int[] Separator, double Cost) best = ([], double.PositiveInfinity);
        double plainCost = 0;
        int attempts = refines ? 2 : 1;
        for (int attempt = 0, root = part.Corner; attempt < attempts; attempt++, root = search.FarEnd)
        {
            search.From(root);
            levelCut.CutAtBestLevel(search, null);
            plainCost = attempt == 0 ? levelCut.Cost : plainCost;
            if (refines)
            {
                refiner.Refine(graph, null, levelCut);
            }

            best = levelCut.Cost < best.Cost ? ([.. levelCut.Separator], levelCut.Cost) : best;
        }

        bool mayStayPlain = part.Effort is Effort.Levels or Effort.Unknown;
        bool wasPlainEnough = mayStayPlain && best.Cost > FutileRefinement * plainCost;
        return (best.Separator, best.Cost, wasPlainEnough ? Effort.Levels : Effort.RefinedLevels);
    }

    private void OrderGreedily(Part part)
    {
        if (part.Size > 1)
        {
            minimumDegree.Order(subgraphs.Copy(VerticesOf(part), withBorder: true), VerticesOf(part));
        }

        unordered -= part.Size;
    }

    /// <summary>A connected set of vertices that separators have cut off.</summary>
    private readonly record struct Part(int Size, int Corner, bool IsWorthCutting, Effort Effort);
}
