using System.Runtime.CompilerServices;
using Bura.Memory;
using Bura.Sparse;
using Bura.Threading;

namespace Bura.Solvers.Multigrid;

/// <summary>
/// The levels of smoothed aggregation, down to one that the sweeps settle. They are built from S alone, so they serve
/// every shift. It never changes, and is safe to share between threads.
/// </summary>
internal sealed class Hierarchy
{
    // Links thin out as stencils grow, so each level halves the threshold of strength.
    private const double FirstThreshold = 0.08;

    // Of the Jacobi step that smooths P. Meshes take a step less with this than with the textbook's ⅔.
    private const double Damping = 0.8;

    // The most weights in a row of P. More cost time and save no iteration.
    private const int FirstWidth = 4;
    private const int CoarseWidth = 6;

    // Each thread of the set-up holds a dense row, and more of them would only wait for memory.
    private const int MostThreads = 8;

    private readonly List<Level> levels = [];

    public Hierarchy(OrderedPencil ordered, int threads, WorkMonitor monitor)
    {
        var loop = new RowLoop(Math.Min(threads, MostThreads));
        Units = Units.Of(ordered);
        double threshold = FirstThreshold;
        for (Pencil? pencil = ordered.Pencil; pencil is not null; threshold /= 2)
        {
            monitor.Report(SolverStage.Analyse, 1 - ((double)pencil.Size / ordered.Size));
            var (prolongation, coarse) = Coarsen(pencil, threshold, loop);
            levels.Add(new Level(pencil, Units, prolongation, loop));
            pencil = coarse;
        }
    }

    /// <summary>The finest first.</summary>
    public IReadOnlyList<Level> Levels => levels;

    public Units Units { get; }

    public long Bytes => levels.Sum(level => level.Bytes);

    /// <summary>
    /// The least quotient of stiffness and mass of any linked row on any level. It is of the size of the least
    /// eigenvalue that is not zero.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double SoftestQuotient()
    {
        double least = double.PositiveInfinity;
        foreach (var level in levels)
        {
            for (int row = 0; row < level.Size; row++)
            {
                double quotient = (double)level.Rows[row].StiffnessDiagonal / level.Rows[row].MassDiagonal;
                least = level.Starts[row] < level.Starts[row + 1] && quotient < least ? quotient : least;
            }
        }

        return (double.IsFinite(least) ? least : 1) * Units.Stiffness / Units.Mass;
    }

    private static Pencil WithLumpedMass(Pencil pencil, RowLoop loop)
    {
        if (pencil.Mass is null)
        {
            return pencil;
        }

        double[] lumped = HugePages.Uninitialized<double>(pencil.Size);
        loop.For(pencil.Size, [MethodImpl(MethodImplOptions.AggressiveOptimization)] (start, end) =>
        {
            for (int row = start; row < end; row++)
            {
                double sum = pencil.MassDiagonal[row];
                foreach (double entry in pencil.Mass.AsSpan(pencil.Graph.Starts[row], pencil.Graph.Degree(row)))
                {
                    sum += Math.Abs(entry);
                }

                lumped[row] = sum;
            }
        });
        return pencil with { Mass = null, MassDiagonal = lumped };
    }

    private (Prolongation?, Pencil?) Coarsen(Pencil pencil, double threshold, RowLoop loop)
    {
        var aggregation = new Aggregation(pencil, threshold, loop);
        if (aggregation.Count == 0)
        {
            return (null, null);
        }

        var lumped = WithLumpedMass(pencil, loop);
        int width = levels.Count == 0 ? FirstWidth : CoarseWidth;
        var smoothed = new Prolongation(pencil, aggregation, width, Damping, loop);
        if (GalerkinProduct.Of(lumped, smoothed, pencil.Graph.EdgeEnds, loop) is { } coarse)
        {
            return (smoothed, coarse);
        }

        // On a graph with hubs, smoothing would fill the coarse matrix. Plain aggregates never add entries.
        var plain = new Prolongation(pencil, aggregation, width: 1, damping: 0, loop);
        return (plain, GalerkinProduct.Of(lumped, plain, int.MaxValue, loop));
    }
}
