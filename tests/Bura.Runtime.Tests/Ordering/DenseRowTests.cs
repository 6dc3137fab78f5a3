using Bura.Cholesky;
using Bura.Ordering;
using Bura.Sparse;

namespace Bura.Runtime.Tests.Ordering;

/// <summary>Graphs with vertices of high degree, all of which have a factor with little fill.</summary>
public class DenseRowTests
{
    private static readonly Dictionary<string, Func<int, IEnumerable<(int, int)>>> Shapes = new()
    {
        ["star"] = n => Spokes(n, hubs: 1),
        ["path and a hub"] = n => Path(1, n).Concat(Spokes(n, hubs: 1)),
        ["arrow"] = n => Path(5, n).Concat(Spokes(n, hubs: 5)),
        ["bipartite"] = n => Spokes(n, hubs: 7),
        ["hubs that differ"] = n =>
            Path(6, n).Concat(Spokes(n, hubs: 6).Where(edge => edge.To % (edge.From + 2) > 0)),
        ["triples around a hub"] = n => Path(1, n).Where(edge => edge.From % 3 > 0).Concat(Spokes(n, hubs: 1)),
        ["fans below the hub limit"] = n => Path(0, n).Concat(Fans(n, (int)(9.9 * Math.Sqrt(n)))),
        ["small fans"] = n => Path(0, n).Concat(Fans(n, 300)),
        ["joined stars"] = n =>
            Fans(n, 1000).Concat(Enumerable.Range(1, (n / 1000) - 1).Select(hub => (0, 1000 * hub))),
        ["strip and a hub"] = n => Path(1, n).Concat(Path(1, n, step: 4)).Concat(Spokes(n, hubs: 1)),
    };

    public static TheoryData<string> Names => [.. Shapes.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void MinimumDegreeReadsEachEdgeAFewTimes(string shape)
    {
        const int Size = 40_000;
        Graph graph = GraphOf(Size, Shapes[shape](Size));
        int[] order = [.. Enumerable.Range(0, Size)];
        var greedy = new MinimumDegree();
        greedy.Order(graph, order);

        // Reading a hub's list for each of its neighbours would take thousands of reads an edge.
        Measure.AtMost(greedy.EntriesRead, 25.0 * graph.EdgeEnds, "number of entries read");
        Assert.Equal(Enumerable.Range(0, Size), order.Order());
        Measure.AtMost(new FactorPattern(graph, order).Entries, Size + graph.EdgeEnds, "number of entries");
    }

    // At this size, a stage that took quadratic time would need some 10¹¹ steps.
    [ExhaustiveTheory]
    [MemberData(nameof(Names))]
    public void TheWholeAnalysisCopesWithHalfAMillionRows(string shape)
    {
        const int Size = 500_000;
        Graph graph = GraphOf(Size, Shapes[shape](Size));
        var schedule = new FactorSchedule(FactorPattern.Analyse(graph, _ => { }));

        Measure.AtMost(schedule.Pattern.Entries, Size + graph.EdgeEnds, "number of entries");
        Assert.Equal(schedule.Pattern.Panels.Length, schedule.Tasks.Sum(task => task.End.Value - task.Start.Value));
    }

    [Fact]
    public void StaleListsStillGiveAnOrderOfEveryVertex()
    {
        var random = new Random(1);
        var greedy = new MinimumDegree();
        for (int trial = 0; trial < 100; trial++)
        {
            int size = random.Next(300, 2000), hubs = random.Next(1, 12), ordered = size - random.Next(hubs);
            var spokes = Enumerable
                .Range(0, random.Next(4 * size))
                .Select(_ => (size - 1 - random.Next(hubs), random.Next(size)));
            var others = Enumerable.Range(0, random.Next(2 * size)).Select(_ => (random.Next(size), random.Next(size)));
            int[] order = [.. Enumerable.Range(0, ordered)];
            greedy.Order(GraphOf(size, spokes.Concat(others)), order);
            Assert.Equal(Enumerable.Range(0, ordered), order.Order());
        }
    }

    private static IEnumerable<(int From, int To)> Path(int first, int end, int step = 1) =>
        Enumerable.Range(first, end - first - step).Select(vertex => (vertex, vertex + step));

    private static IEnumerable<(int From, int To)> Spokes(int size, int hubs) =>
        from hub in Enumerable.Range(0, hubs) from vertex in Enumerable.Range(hubs, size - hubs) select (hub, vertex);

    private static IEnumerable<(int From, int To)> Fans(int size, int width) =>
        Enumerable.Range(0, size).Select(vertex => (vertex / width * width, vertex));

    private static Graph GraphOf(int size, IEnumerable<(int, int)> edges) =>
        Pencil.From(Examples.Graph(size, edges), null).Graph;
}
