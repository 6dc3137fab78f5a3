using System.Runtime.CompilerServices;

namespace Bura.Ordering;

/// <summary>A split of vertices into two sides that no edge joins, and the separator between them.</summary>
internal sealed class Bisection(Side[] sides)
{
    // A side with less than one part in this many of the weight is a sliver.
    private const int SliverRatio = 20;

    public Side[] Sides { get; } = sides;

    public List<int> Separator { get; } = [];

    /// <summary>The total weight on each <see cref="Side"/>.</summary>
    public int[] Weights { get; } = new int[4];

    public double Cost => CostOf(Weights[(int)Side.Left], Weights[(int)Side.Right], Weights[(int)Side.Separator]);

    /// <summary>
    /// The separator's weight, raised as the sides grow uneven: a smaller separator is worth some imbalance.
    /// </summary>
    public static double CostOf(double left, double right, double separator)
    {
        double total = left + right + separator;

        // A sliver would make no progress, and dissection would take quadratic time.
        double sliver = Math.Max(1, total / (SliverRatio * Math.Min(left, right)));
        return separator * sliver * sliver * total * total / (4 * left * right);
    }

    /// <summary>Splits the vertices of a search at the level that costs least.</summary>
    public void CutAtBestLevel(LevelSearch search, int[]? vertexWeights)
    {
        int total = WeightOf(search.Reached, vertexWeights), before = 0, best = 0;
        double bestCost = double.PositiveInfinity;
        for (int level = 0; level < search.Depth; level++)
        {
            int weight = WeightOf(search.Level(level), vertexWeights);
            double cost = CostOf(before, total - before - weight, weight);
            if (cost < bestCost)
            {
                (best, bestCost) = (level, cost);
            }

            before += weight;
        }

        Assign(search.Reached[..search.LevelStart(best)], Side.Left, vertexWeights);
        Assign(search.Level(best), Side.Separator, vertexWeights);
        Assign(search.Reached[search.LevelStart(best + 1)..], Side.Right, vertexWeights);
        Separator.Clear();
        Separator.AddRange(search.Level(best));
    }

    private static int WeightOf(ReadOnlySpan<int> vertices, int[]? vertexWeights)
    {
        if (vertexWeights is null)
        {
            return vertices.Length;
        }

        int sum = 0;
        foreach (int vertex in vertices)
        {
            sum += vertexWeights[vertex];
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Assign(ReadOnlySpan<int> vertices, Side side, int[]? vertexWeights)
    {
        Weights[(int)side] = WeightOf(vertices, vertexWeights);
        foreach (int vertex in vertices)
        {
            Sides[vertex] = side;
        }
    }
}
