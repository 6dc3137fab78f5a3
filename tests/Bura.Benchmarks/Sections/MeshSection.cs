using System.Diagnostics;
using System.Text.Json;
using Bura.Discretization;
using static Bura.Benchmarks.Bench;

namespace Bura.Benchmarks;

/// <summary>
/// From a binary Gmsh file to its solution, and locating points. BURA_MESH_CELLS sets a smaller size for a trial.
/// </summary>
internal static class MeshSection
{
    private const int Passes = 3;

    // Gmsh's vertices are in no helpful order. Shuffling blocks of this many gives a grid as little locality.
    private const int ShuffledBlock = 16;

    public static void Run()
    {
        int largest = int.TryParse(Environment.GetEnvironmentVariable("BURA_MESH_CELLS"), out int given) ? given : 1000;
        Table(
            "A binary Gmsh file of triangles, through bura-solve at α = ½ and 1e-8 on one thread.",
            "vertices", "read and assemble", "solve", "ratio", "read and assemble, for each vertex",
            "peak memory, for each vertex", "locate as many points");
        foreach (int cells in new[] { largest / 4, largest / 2, largest })
        {
            Mesh mesh = Grid.UnitSquare(cells).Triangulate();
            string[] arguments =
            [
                WriteGmsh(mesh),
                "--alpha", "0.5", "--source", "sin(pi*x)*sin(pi*y)", "--threads", "1", "--json",
            ];
            double[] best = InTurn(Passes, () =>
            {
                var seconds = JsonDocument
                    .Parse(SolveCommand.Native.Output(arguments))
                    .RootElement.GetProperty("seconds")
                    .Deserialize<StageSeconds>(JsonSerializerOptions.Web)!;
                return [seconds.Read, seconds.Cold + seconds.Spectrum];
            });
            Row(
                $"{mesh.VertexCount}",
                Seconds(best[0]),
                Seconds(best[1]),
                $"{best[0] / best[1]:G2}",
                $"{1e6 * best[0] / mesh.VertexCount:G3} µs",
                $"{SolveCommand.Native.PeakBytes(arguments) / mesh.VertexCount:F0} bytes",
                Seconds(Locate(mesh)));
        }
    }

    // The search tree's construction is included.
    private static double Locate(Mesh mesh)
    {
        Position[] points =
        [
            .. Measure
                .Noise(2 * mesh.VertexCount, 1)
                .Chunk(2)
                .Select(x => new Position(Math.Abs(x[0]), Math.Abs(x[1]))),
        ];
        double[] heights = [.. Enumerable.Range(0, mesh.VertexCount).Select(vertex => mesh.GetVertex(vertex).Y)];
        long start = Stopwatch.GetTimestamp();
        double[] values = mesh.Locate(points).Interpolate(heights);
        double seconds = Stopwatch.GetElapsedTime(start).TotalSeconds;
        Measure.AtMost(
            Measure.RelativeError([.. points.Select(point => point.Y)], values), 1e-12, "error of interpolation");
        return seconds;
    }

    private static string WriteGmsh(Mesh mesh)
    {
        const int Surface = 2, Triangle = 2;
        string path = Scratch.PathTo("square.msh");
        using var file = new BinaryWriter(new BufferedStream(File.Create(path)));
        void StartBlock(int kind, long count)
        {
            Array.ForEach([1, count, 1, count], file.Write);
            Array.ForEach([Surface, 1, kind], file.Write);
            file.Write(count);
        }

        file.Write([.. "$MeshFormat\n4.1 1 8\n"u8, 1, 0, 0, 0, .. "\n$EndMeshFormat\n$Nodes\n"u8]);
        StartBlock(0, mesh.VertexCount);
        int[] vertices = Shuffled(mesh.VertexCount);
        Array.ForEach(vertices, vertex => file.Write(vertex + 1L));
        foreach (var (x, y, z) in vertices.Select(mesh.GetVertex))
        {
            Array.ForEach([x, y, z], file.Write);
        }

        file.Write("\n$EndNodes\n$Elements\n"u8);
        StartBlock(Triangle, mesh.CellCount);
        foreach (int cell in Shuffled(mesh.CellCount))
        {
            file.Write(cell + 1L);
            Array.ForEach(mesh.GetCell(cell).ToArray(), vertex => file.Write(vertex + 1L));
        }

        file.Write("\n$EndElements\n"u8);
        return path;
    }

    private static int[] Shuffled(int count)
    {
        int[][] blocks = [.. Enumerable.Range(0, count).Chunk(ShuffledBlock)];
        new Random(1).Shuffle(blocks);
        return [.. blocks.SelectMany(block => block)];
    }
}
