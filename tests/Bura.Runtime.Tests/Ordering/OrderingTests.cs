using Bura.Ordering;
using Bura.Sparse;

namespace Bura.Runtime.Tests.Ordering;

public class OrderingTests
{
    [Fact]
    public void ThePatternHoldsAllTheFillOfAnyGraph()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 60; trial++)
        {
            int size = random.Next(1, 400);
            var graph = GraphOf(
                Examples.Graph(
                    size,
                    Enumerable.Range(0, random.Next(4 * size)).Select(_ => (random.Next(size), random.Next(size)))));
            var pattern = FactorPattern.Analyse(graph, _ => { });
            Assert.Equal(Enumerable.Range(0, size), pattern.Order.Order());
            var fill = EliminateByHand(graph, pattern.Order);
            foreach (var panel in pattern.Panels)
            {
                int[] below = pattern.Rows[panel.RowStart..(panel.RowStart + panel.RowCount)];
                Assert.Equal(below.Order(), below);
                HashSet<int> stored = [.. below, .. Enumerable.Range(panel.First, panel.Width)];
                Assert.All(
                    fill[panel.First..(panel.First + panel.Width)], rows => Assert.True(rows.IsSubsetOf(stored)));
            }

            Measure.AtMost(pattern.Entries, 1.1 * (size + fill.Sum(rows => rows.Count)), "number of entries");
        }
    }

    [Fact]
    public void ATreeHasNoFill()
    {
        var random = new Random(1);
        var tree = GraphOf(
            Examples.Graph(3000, Enumerable.Range(1, 2999).Select(vertex => (vertex, random.Next(vertex)))));
        Assert.Equal(3000 + 2999, FactorPattern.Analyse(tree, _ => { }).Entries);
    }

    [Fact]
    public void AShuffledGridFillsLessThanGeorgesDissection()
    {
        // George (1973): nested dissection of an n × n grid leaves 7.75 n² log₂ n − 38 n² + O(n log n) entries with
        // nine points, and fewer with five.
        const int Side = 255;
        int[] label = [.. Enumerable.Range(0, Side * Side)];
        new Random(1).Shuffle(label);
        var grid = GraphOf(Examples.Laplacian(Side, 2).Stiffness);
        var shuffled = Examples.Graph(
            label.Length,
            label.Index().SelectMany(v => grid.Around(v.Index).ToArray().Select(other => (v.Item, label[other]))));
        Measure.AtMost(
            FactorPattern.Analyse(GraphOf(shuffled), _ => { }).Entries,
            Side * Side * ((7.75 * Math.Log2(Side + 1)) - 38),
            "number of entries");
    }

    [Fact]
    public void OffsetsPassTwoBillion()
    {
        // Eliminating a star's centre first fills everything.
        const int Size = 66_000;
        var star = GraphOf(Examples.Graph(Size, Enumerable.Range(1, Size - 1).Select(leaf => (0, leaf))));
        var pattern = new FactorPattern(star, [.. Enumerable.Range(0, Size)]);
        Assert.Equal((long)Size * (Size + 1) / 2, pattern.Entries);
        Assert.True(pattern.Panels[^1].ValueStart > int.MaxValue);
        Assert.All(
            pattern.Panels.Zip(pattern.Panels.Skip(1)),
            pair => Assert.Equal(pair.First.ValueStart + pair.First.ValueCount, pair.Second.ValueStart));
    }

    private static Graph GraphOf(SymmetricMatrix matrix) => Pencil.From(matrix, null).Graph;

    private static HashSet<int>[] EliminateByHand(Graph graph, int[] order)
    {
        int[] position = EliminationTree.Invert(order);
        HashSet<int>[] below =
        [
            .. order.Select(
                (vertex, column) =>
                    graph
                        .Around(vertex)
                        .ToArray()
                        .Select(other => position[other])
                        .Where(row => row > column)
                        .ToHashSet()),
        ];
        foreach (var rows in below.Where(rows => rows.Count > 0))
        {
            int parent = rows.Min();
            below[parent].UnionWith(rows.Where(row => row != parent));
        }

        return below;
    }
}
