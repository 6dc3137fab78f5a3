using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Bura.Memory;
using Bura.Sparse;

namespace Bura.Ordering;

/// <summary>
/// Improves a separator by moves in the manner of Fiduccia and Mattheyses: a vertex leaves it for one side and pulls in
/// its neighbours on the other. A pass moves the separator one way, climbs over worse states, and returns to the best.
/// </summary>
internal sealed class SeparatorRefiner(int capacity)
{
    // A pass gives up after so many moves without gain, or after this many for each vertex of the separator.
    private const int MostFutileMoves = 200, FutileMovesPerVertex = 3;

    // Refinement ends sooner when a pass has failed in each direction. The limit keeps its time linear.
    private const int MostPasses = 12;

    private readonly int[] pulledWeight = HugePages.Uninitialized<int>(capacity);
    private readonly PriorityQueue<int, long> moves = new();
    private readonly List<(int Vertex, Side Was)> changes = [];
    private Graph graph;
    private int[]? vertexWeights;
    private int enqueued;

    public void Refine(Graph graph, int[]? vertexWeights, Bisection cut)
    {
        (this.graph, this.vertexWeights) = (graph, vertexWeights);
        var to = cut.Weights[(int)Side.Left] < cut.Weights[(int)Side.Right] ? Side.Left : Side.Right;
        for (int pass = 0, failures = 0; pass < MostPasses && failures < 2; pass++, to = Opposite(to))
        {
            failures = MoveTowards(to, cut) ? 0 : failures + 1;
        }
    }

    private static Side Opposite(Side side) => side == Side.Left ? Side.Right : Side.Left;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int WeightOf(int vertex) => vertexWeights is null ? 1 : vertexWeights[vertex];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool MoveTowards(Side to, Bisection cut)
    {
        var sides = cut.Sides;
        var from = Opposite(to);
        moves.Clear();
        changes.Clear();
        enqueued = 0;
        foreach (int vertex in cut.Separator)
        {
            Weigh(vertex, from, sides);
        }

        double bestCost = cut.Cost;
        int bestChanges = 0, patience = Math.Min(FutileMovesPerVertex * cut.Separator.Count, MostFutileMoves);
        for (int futile = 0; futile < patience && moves.TryDequeue(out int vertex, out _);)
        {
            // A vertex is queued again whenever its move gets cheaper, so later copies are stale.
            if (sides[vertex] != Side.Separator)
            {
                continue;
            }

            Move(vertex, to, cut);
            futile++;
            double cost = cut.Cost;
            if (cost < bestCost)
            {
                (bestCost, bestChanges, futile) = (cost, changes.Count, 0);
            }
        }

        for (int i = changes.Count - 1; i >= bestChanges; i--)
        {
            Place(changes[i].Vertex, changes[i].Was, cut);
        }

        cut.Separator.RemoveAll(vertex => sides[vertex] != Side.Separator);
        foreach (var (vertex, was) in CollectionsMarshal.AsSpan(changes)[..bestChanges])
        {
            if (was == from && sides[vertex] == Side.Separator)
            {
                cut.Separator.Add(vertex);
            }
        }

        return bestChanges > 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Move(int vertex, Side to, Bisection cut)
    {
        var sides = cut.Sides;
        var from = Opposite(to);
        changes.Add((vertex, Side.Separator));
        Place(vertex, to, cut);
        foreach (int pulled in graph.Around(vertex))
        {
            if (sides[pulled] != from)
            {
                continue;
            }

            changes.Add((pulled, from));
            Place(pulled, Side.Separator, cut);
            Weigh(pulled, from, sides);
            foreach (int other in graph.Around(pulled))
            {
                if (sides[other] == Side.Separator)
                {
                    pulledWeight[other] -= WeightOf(pulled);
                    Enqueue(other);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Place(int vertex, Side side, Bisection cut)
    {
        cut.Weights[(int)cut.Sides[vertex]] -= WeightOf(vertex);
        cut.Weights[(int)side] += WeightOf(vertex);
        cut.Sides[vertex] = side;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Weigh(int vertex, Side from, Side[] sides)
    {
        int weight = 0;
        foreach (int other in graph.Around(vertex))
        {
            weight += sides[other] == from ? WeightOf(other) : 0;
        }

        pulledWeight[vertex] = weight;
        Enqueue(vertex);
    }

    // Among equal moves the latest goes first, which keeps a pass working along one front.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Enqueue(int vertex)
    {
        long growth = pulledWeight[vertex] - WeightOf(vertex);
        moves.Enqueue(vertex, (growth << 32) - enqueued++);
    }
}
