using System.Runtime.CompilerServices;
using Bura.Memory;
using Bura.Sparse;

namespace Bura.Ordering;

/// <summary>
/// Finds a separator on a much contracted copy of a connected graph, and refines it at each step back.
/// </summary>
internal sealed class MultilevelSeparator(SeparatorRefiner refiner)
{
    // Small enough to search from several roots at no cost, and large enough to keep the graph's shape.
    private const int CoarsestSize = 100;
    private const int Roots = 5;

    // The contraction is tried so many times, from the level that has shrunk to one part in RetryShare.
    private const int Attempts = 3, RetryShare = 16;

    // A contraction that keeps more than this share of the vertices has stalled, as it does around a hub.
    private const double StalledShare = 0.9;

    // The random bits below an edge's weight, in its rating.
    private const int TieBits = 8;

    // A linear congruential generator with the full period of 2³².
    private const uint Multiplier = 1664525, Increment = 1013904223;

    // A fixed seed: the same matrix must give the same ordering, and so the same bits.
    private uint random = 2463534242;

    public Bisection Find(Graph graph) => Find(new Level(graph, null, null), graph.Size);

    private Bisection Find(Level fine, int totalWeight)
    {
        var coarseOf = new int[fine.Graph.Size];

        // No vertex may outweigh the coarsest graph's mean by more than half, or no even cut might exist.
        int maxWeight = Math.Max(2, 3 * (totalWeight / CoarsestSize) / 2);
        var coarse = fine.Graph.Size > CoarsestSize ? Contract(fine, coarseOf, maxWeight) : fine;
        if (coarse.Graph.Size > StalledShare * fine.Graph.Size)
        {
            return BestOfLevelCuts(fine);
        }

        var best = Find(coarse, totalWeight);

        // Small graphs are cheap, and which way the separator runs is settled there: try other contractions.
        bool retry = fine.Graph.Size > totalWeight / RetryShare && coarse.Graph.Size <= totalWeight / RetryShare;
        for (int attempt = 1; retry && attempt < Attempts; attempt++)
        {
            var other = Find(coarse, totalWeight);
            best = other.Cost < best.Cost ? other : best;
        }

        var cut = new Bisection(new Side[fine.Graph.Size]);
        best.Weights.CopyTo(cut.Weights, 0);
        for (int vertex = 0; vertex < coarseOf.Length; vertex++)
        {
            if ((cut.Sides[vertex] = best.Sides[coarseOf[vertex]]) == Side.Separator)
            {
                cut.Separator.Add(vertex);
            }
        }

        refiner.Refine(fine.Graph, fine.VertexWeights, cut);
        return cut;
    }

    private Bisection BestOfLevelCuts(Level level)
    {
        var search = new LevelSearch(level.Graph);
        Bisection? best = null;
        for (int attempt = 0; attempt < Roots; attempt++)
        {
            search.From(attempt % 2 == 0 ? Next(level.Graph.Size) : search.FarEnd);
            var cut = new Bisection(new Side[level.Graph.Size]);
            cut.CutAtBestLevel(search, level.VertexWeights);
            refiner.Refine(level.Graph, level.VertexWeights, cut);
            best = best is null || cut.Cost < best.Cost ? cut : best;
        }

        return best!;
    }

    /// <summary>Pairs each vertex with the free neighbour across its heaviest edge.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[] Match(Level level, int maxWeight)
    {
        var (size, starts, neighbours) = level.Graph;
        var partner = new int[size];
        Array.Fill(partner, -1);
        for (int step = 0, vertex = Next(size); step < size; step++, vertex = vertex + 1 == size ? 0 : vertex + 1)
        {
            if (partner[vertex] >= 0)
            {
                continue;
            }

            int best = vertex, room = maxWeight - level.WeightOf(vertex);
            long bestRating = 0;
            for (int e = starts[vertex]; e < starts[vertex + 1]; e++)
            {
                int other = neighbours[e];
                if (partner[other] < 0 && level.WeightOf(other) <= room)
                {
                    // Ties fall at random, or a regular grid would contract along one axis.
                    long rating = ((long)level.EdgeWeight(e) << TieBits) + Next(1 << TieBits);
                    (best, bestRating) = rating > bestRating ? (other, rating) : (best, bestRating);
                }
            }

            (partner[vertex], partner[best]) = (best, vertex);
        }

        return partner;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Level Contract(Level fine, int[] coarseOf, int maxWeight)
    {
        var (size, starts, neighbours) = fine.Graph;
        int[] partner = Match(fine, maxWeight);
        int count = 0;
        for (int vertex = 0; vertex < size; vertex++)
        {
            coarseOf[vertex] = partner[vertex] >= vertex ? count++ : coarseOf[partner[vertex]];
        }

        int[] coarseStarts = new int[count + 1], weights = new int[count], slotOf = new int[count];
        int[] coarseNeighbours = HugePages.Uninitialized<int>(starts[size]);
        int[] edgeWeights = HugePages.Uninitialized<int>(starts[size]);
        Array.Fill(slotOf, -1);
        for (int first = 0, used = 0; first < size; first++)
        {
            if (partner[first] < first)
            {
                continue;
            }

            int coarse = coarseOf[first], rowStart = used;
            for (int vertex = first; vertex >= 0; vertex = partner[vertex] > vertex ? partner[vertex] : -1)
            {
                weights[coarse] += fine.WeightOf(vertex);
                for (int e = starts[vertex]; e < starts[vertex + 1]; e++)
                {
                    int other = coarseOf[neighbours[e]];
                    if (slotOf[other] >= rowStart)
                    {
                        edgeWeights[slotOf[other]] += fine.EdgeWeight(e);
                    }
                    else if (other != coarse)
                    {
                        (slotOf[other], coarseNeighbours[used], edgeWeights[used]) = (used, other, fine.EdgeWeight(e));
                        used++;
                    }
                }
            }

            coarseStarts[coarse + 1] = used;
        }

        return new Level(new Graph(count, coarseStarts, coarseNeighbours), weights, edgeWeights);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Next(int bound)
    {
        random = (random * Multiplier) + Increment;
        return (int)((ulong)random * (uint)bound >> 32);
    }

    /// <summary>A graph with weights; null stands for all ones.</summary>
    private readonly record struct Level(Graph Graph, int[]? VertexWeights, int[]? EdgeWeights)
    {
        public int WeightOf(int vertex) => VertexWeights is null ? 1 : VertexWeights[vertex];

        public int EdgeWeight(int edge) => EdgeWeights is null ? 1 : EdgeWeights[edge];
    }
}
