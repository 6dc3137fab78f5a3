using Bura.Discretization;
using Bura.Ordering;
using Bura.Sparse;
using static Bura.Benchmarks.Bench;

namespace Bura.Benchmarks;

/// <summary>Our ordering against METIS, on graphs of many kinds.</summary>
internal static class FillSection
{
    public static Problem?[] Graphs { get; } =
    [
        Problem.Square,
        Problem.Cube,
        Problem.Rail,
        Problem.External("bcsstk16"),
        Elements("triangles, 400²", 400, 2),
        Elements("tetrahedra, 32³", 32, 3),
        Cloud("9-point stencil, 400²", Lattice(400, 2), 1.5),
        Cloud("27-point stencil, 28³", Lattice(28, 3), 1.8),
        Cloud("random points in 2D, 150,000", Scatter(150_000, 2), 1.9),
        Cloud("random points in 3D, 40,000", Scatter(40_000, 3), 1.55),
    ];

    public static void Run()
    {
        Table(
            "The ordering: stored entries and operations as a share of METIS's.",
            "graph", "entries", "operations", "our analysis", "CHOLMOD's with METIS");
        foreach (var problem in PeerSections.Available(Graphs))
        {
            var graph = Pencil.From(problem.Stiffness, problem.Mass).Graph;
            FactorPattern? ours = null;
            double seconds = Best(2, () => ours = FactorPattern.Analyse(graph, _ => { }));
            var metis = NativePeer.Analyse(problem, "metis");
            Row(
                problem.Name,
                Ratio(ours!.Entries / metis.Entries),
                $"{2 * ours.Work / metis.Operations:G3}",
                Seconds(seconds),
                Seconds(metis.Analyse));
        }
    }

    private static Problem Elements(string name, int cells, int dimensions) => new(name, () =>
    {
        var elements = FiniteElements.Assemble(Problem.UnitBox(cells, dimensions).Triangulate());
        return (elements.Stiffness, elements.Mass);
    });

    private static IEnumerable<Position> Lattice(int side, int dimensions) =>
        Enumerable
            .Range(0, (int)Math.Pow(side, dimensions))
            .Select(i => new Position(i % side, i / side % side, i / side / side));

    /// <summary>One point to a unit of volume, in no order.</summary>
    private static IEnumerable<Position> Scatter(int count, int dimensions)
    {
        var random = new Random(1);
        double side = Math.Pow(count, 1.0 / dimensions);
        return Enumerable
            .Range(0, count)
            .Select(_ => new Position(
                side * random.NextDouble(),
                side * random.NextDouble(),
                dimensions == 3 ? side * random.NextDouble() : 0));
    }

    /// <summary>Joins the points that lie within a radius of each other.</summary>
    private static Problem Cloud(string name, IEnumerable<Position> source, double radius) => new(name, () =>
    {
        Position[] points = [.. source];
        (int, int, int) Cell(Position p, int neighbour) =>
            (
                (int)(p.X / radius) + (neighbour % 3),
                (int)(p.Y / radius) + (neighbour / 3 % 3),
                (int)(p.Z / radius) + (neighbour / 9));
        var cells = Enumerable.Range(0, points.Length).ToLookup(i => Cell(points[i], 13));
        var builder = new SymmetricMatrixBuilder(points.Length);
        foreach (var (i, p) in points.Index())
        {
            builder.Add(i, i, 100);
            foreach (int j in Enumerable.Range(0, 27).SelectMany(neighbour => cells[Cell(p, neighbour)]))
            {
                if (
                    j < i
                    && double.Hypot(double.Hypot(p.X - points[j].X, p.Y - points[j].Y), p.Z - points[j].Z)
                        < radius)
                {
                    builder.Add(i, j, -1);
                }
            }
        }

        return (builder.Build(), null);
    });
}
