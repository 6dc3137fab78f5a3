using Bura.Discretization;
using Bura.Memory;
using static Bura.Benchmarks.Bench;

namespace Bura.Benchmarks;

/// <summary>The automatic choice against every method, for one solve at α = ½ and tolerance 1e-8.</summary>
internal static class ChoiceSection
{
    // A method is stopped once it has taken this many times the best so far, plus these seconds for compiling.
    private const double Patience = 1.5, Grace = 0.3;

    // Every contender runs twice, since the first to run pays most for fresh memory. Quick problems get more passes.
    private const int LeastPasses = 2, MostPasses = 6;
    private const double QuickSeconds = 2;

    public static void Run()
    {
        SolverMethod[] methods =
        [
            SolverMethod.Automatic,
            .. Enum.GetValues<SolverMethod>().Where(method => method != SolverMethod.Automatic),
        ];
        Table(
            "One solve from the matrix, on one thread.",
            ["problem", .. methods.Select(method => $"{method}"), "automatic over the best"]);
        Problem?[] problems =
        [
            Problem.Laplacian(128, 2),
            Problem.Laplacian(20, 3),
            Problem.External("bcsstk16"),
            Network(Scaled(20_000)),
            Problem.Rail,
            Jumps(Scaled(40)),
            .. IsTrial ? [] : new[] { Problem.Cube, Problem.Line, Problem.Square },
            Problem.Million,
            Problem.Plate,
            Problem.Part,
        ];
        foreach (var problem in problems.OfType<Problem>())
        {
            var best = new Timing?[methods.Length];
            double spent = 0;
            for (int pass = 0; pass < LeastPasses || (pass < MostPasses && spent < QuickSeconds); pass++)
            {
                for (int i = 0; i < methods.Length; i++)
                {
                    if (best[i] is not { Seconds: null })
                    {
                        var timing = FromScratch(
                            problem, methods[i], i == 0 ? null : Grace + (Patience * best.Min(each => each?.Seconds)));
                        spent += timing.Seconds ?? 0;
                        best[i] = best[i] is null || timing.Seconds < best[i]!.Seconds ? timing : best[i];
                    }
                }
            }

            double? ratio = best[0]!.Seconds / (best[1..].Min(each => each!.Seconds) ?? best[0]!.Seconds);
            Row([
                problem.Name,
                $"{best[0]!.Text}, {best[0]!.Solver}",
                .. best[1..].Select(each => each!.Text),
                ratio is null ? "" : Ratio(ratio.Value),
            ]);
        }
    }

    private static Timing FromScratch(Problem problem, SolverMethod method, double? patience)
    {
        double[] f = Measure.Noise(problem.Size, 1), u = new double[f.Length];
        NativeBlock.FreeSpares();
        GC.Collect();
        using var stop = new CancellationTokenSource(
            patience is null ? Timeout.InfiniteTimeSpan : TimeSpan.FromSeconds(patience.Value));
        try
        {
            EllipticOperator? a = null;
            double seconds = Best(1, () =>
            {
                a = new EllipticOperator(
                    problem.Stiffness,
                    problem.Mass,
                    new()
                    {
                        Method = method,
                        Threads = 1,
                        ExpectedSolves = 1,
                        CancellationToken = stop.Token,
                    });
                using var solver = a.Fractional(AnyAlpha.Families, 0.5);
                solver.Solve(f, u);
            });
            return new(seconds, Seconds(seconds) + (a!.Spectrum.IsProved ? "" : " (bounds estimated)"), a.SolverName);
        }
        catch (OperationCanceledException)
        {
            return new(null, $"over {Seconds(patience!.Value)}");
        }
        catch (Exception refusal) when (refusal is ConvergenceException or InsufficientMemoryException)
        {
            return new(null, refusal is ConvergenceException ? "does not converge" : "does not fit");
        }
    }

    private static Problem Jumps(int side) =>
        new(
            $"3D, {side}³, coefficient jumps by 1000",
            () =>
                (
                    FiniteDifferences
                        .Assemble(Grid.UnitCube(side + 1), p => IterativeSections.Checkerboard(p) > 0 ? 1000 : 1)
                        .Stiffness,
                    null));

    /// <summary>
    /// The Laplacian, plus a small multiple of the identity, of a graph grown by preferential attachment.
    /// </summary>
    private static Problem Network(int size) => new($"power-law graph, {size:N0}", () =>
    {
        const int Links = 2;
        const double Leak = 0.01;
        var builder = new SymmetricMatrixBuilder(size);
        var random = new Random(1);
        List<int> ends = [0];
        builder.Add(0, 0, Leak);
        for (int vertex = 1; vertex < size; vertex++)
        {
            builder.Add(vertex, vertex, Leak);
            foreach (int other in Enumerable.Range(0, Links).Select(_ => ends[random.Next(ends.Count)]).ToArray())
            {
                builder.Add(vertex, other, -1);
                builder.Add(vertex, vertex, 1);
                builder.Add(other, other, 1);
                ends.AddRange(vertex, other);
            }
        }

        return (builder.Build(), null);
    });

    /// <summary>The seconds are null for a method that did not finish.</summary>
    private sealed record Timing(double? Seconds, string Text, string Solver = "none");
}
