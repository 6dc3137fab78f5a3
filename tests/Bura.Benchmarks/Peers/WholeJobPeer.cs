using System.Runtime.InteropServices;
using System.Text.Json;

namespace Bura.Benchmarks;

/// <summary>A peer's one whole solve. The sum of its solution's entries is null if it gave up.</summary>
internal sealed record WholeJobResult(double Seconds, double PeakBytes, double? Sum, string Name = "");

/// <summary>
/// hypre and CHOLMOD, through whole-job.c, each in a fresh process and with the matrix in a banded order.
/// </summary>
internal static class WholeJobPeer
{
    public const string Missing = "not installed (needs libhypre-dev, libsuitesparse-dev and libopenblas0-pthread)";

    // The likeliest winner comes first, since the others give up once they are sure to lose.
    private static readonly (string Mode, string Name)[] Peers =
    [
        ("hypre-aggressive", "hypre, one aggressive level"),
        ("amd", "CHOLMOD, AMD"),
        ("hypre", "hypre"),
        ("metis", "CHOLMOD, METIS"),
    ];

    private static readonly Lazy<string?> Program = new(Compile);

    public static bool IsInstalled => Program.Value is not null;

    /// <summary>The fastest peer. Every one that finishes must agree with our solution.</summary>
    public static WholeJobResult Best(Problem problem, SquareRoot root, double[] ours)
    {
        int[] order = problem.MeshPath is null
            ? [.. Enumerable.Range(0, problem.Size)]
            : ReverseCuthillMcKee(problem.Stiffness);
        string[] files =
        [
            SquareRoot.Write(root.Terms),
            .. new[] { problem.Stiffness, problem.Mass }
                .OfType<SymmetricMatrix>()
                .Select((matrix, i) => Write(matrix, order, $"matrix{i}")),
        ];
        var environment = new Dictionary<string, string?>(NativePeer.Settings)
        {
            ["OMPI_MCA_ess_singleton_isolated"] = "1",
            ["OMPI_MCA_pml"] = "ob1",
            ["OMPI_MCA_btl"] = "self",
        };

        WholeJobResult? best = null;
        foreach (var (mode, name) in Peers)
        {
            Bench.AwaitColdMemory();
            string[] arguments =
            [
                mode,
                $"{root.Low:R}",
                $"{root.High:R}",
                $"{best?.Seconds ?? double.MaxValue:R}",
                .. files,
            ];
            string output = ChildProcess
                .Run(Program.Value!, arguments, Bench.Scratch.Root, environment, 900)
                .EnsureSuccess()
                .Output;
            var result = JsonSerializer.Deserialize<WholeJobResult>(output, JsonSerializerOptions.Web)! with
            {
                Name = name,
            };
            if (result.Sum is { } sum)
            {
                // hypre's residuals are in the 2-norm, which on a graded mesh says less than the tolerance suggests.
                Measure.AtMost(
                    Math.Abs(((sum + (root.Constant * problem.Size)) / ours.Sum()) - 1),
                    1e-6,
                    $"difference from {name} on {problem.Name}");
                best = best?.Seconds < result.Seconds ? best : result;
            }
        }

        return best!;
    }

    /// <summary>
    /// Breadth first from the far end of a first search, by rising degree, and reversed. The graph is connected or
    /// nearly so.
    /// </summary>
    private static int[] ReverseCuthillMcKee(SymmetricMatrix matrix)
    {
        int Degree(int row) => matrix.RowStarts[row + 1] - matrix.RowStarts[row];
        var byDegree = Comparer<int>.Create((i, j) => Degree(i) - Degree(j));
        List<int> Search(int start)
        {
            var isSeen = new bool[matrix.Size];
            List<int> queue = [start];
            isSeen[start] = true;
            for (int next = 0, unseen = 0; next < matrix.Size; next++)
            {
                if (next == queue.Count)
                {
                    unseen = Array.IndexOf(isSeen, false, unseen);
                    isSeen[unseen] = true;
                    queue.Add(unseen);
                }

                int first = queue.Count;
                foreach (int neighbour in matrix.Columns.Slice(matrix.RowStarts[queue[next]], Degree(queue[next])))
                {
                    if (!isSeen[neighbour])
                    {
                        isSeen[neighbour] = true;
                        queue.Add(neighbour);
                    }
                }

                queue.Sort(first, queue.Count - first, byDegree);
            }

            return queue;
        }

        return [.. Enumerable.Reverse(Search(Search(matrix.Size / 2)[^1]))];
    }

    private static string Write(SymmetricMatrix matrix, int[] order, string name)
    {
        var position = new int[order.Length];
        foreach (var (place, row) in order.Index())
        {
            position[row] = place;
        }

        List<int> starts = [0], columns = [];
        List<double> values = [];
        foreach (int row in order)
        {
            for (int entry = matrix.RowStarts[row]; entry < matrix.RowStarts[row + 1]; entry++)
            {
                if (position[matrix.Columns[entry]] <= position[row])
                {
                    columns.Add(position[matrix.Columns[entry]]);
                    values.Add(matrix.Values[entry]);
                }
            }

            CollectionsMarshal.AsSpan(columns)[starts[^1]..].Sort(CollectionsMarshal.AsSpan(values)[starts[^1]..]);
            starts.Add(columns.Count);
        }

        using var file = File.Create(Bench.Scratch.PathTo(name));
        file.Write(MemoryMarshal.AsBytes<int>([order.Length, columns.Count, .. starts, .. columns]));
        file.Write(MemoryMarshal.AsBytes(CollectionsMarshal.AsSpan(values)));
        return name;
    }

    private static string? Compile()
    {
        string program = Bench.Scratch.PathTo("whole-job");
        string[] arguments =
        [
            "-O2", "-Wall", "-Wextra", "-rdynamic", "-I/usr/include/hypre",
            Repository.PathTo("tests/Bura.Benchmarks/Peers/whole-job.c"),
            "-lcholmod", "-lHYPRE", "-lm", "-o",
            program,
        ];
        return ChildProcess.IsInstalled("mpicc") && ChildProcess.Run("mpicc", arguments).ExitCode == 0 ? program : null;
    }
}
