using System.Runtime.CompilerServices;
using Bura.Memory;
using Bura.Sparse;
using Bura.Threading;

namespace Bura.Solvers.Multigrid;

/// <summary>
/// Gathers strongly linked rows into aggregates of two or more, each of which becomes one row of the next level (Vaněk,
/// Mandel and Brezina, 1996).
/// </summary>
internal sealed class Aggregation
{
    /// <summary>The aggregate of a row that is left to the smoother.</summary>
    public const int None = -1;

    // A row whose links add up to less than this share of its diagonal is settled by the sweeps alone.
    private const double SettledShare = 0.25;

    private readonly Pencil pencil;

    /// <param name="pencil">Only its S is used.</param>
    /// <param name="threshold">A link is strong if sᵢⱼ is below −threshold·√(sᵢᵢ sⱼⱼ).</param>
    /// <param name="loop">The threads.</param>
    public Aggregation(Pencil pencil, double threshold, RowLoop loop)
    {
        this.pencil = pencil;
        IsStrong = HugePages.Uninitialized<bool>(pencil.Graph.EdgeEnds);
        AggregateOf = HugePages.Uninitialized<int>(pencil.Size);
        double[] roots = HugePages.Uninitialized<double>(pencil.Size);
        loop.For(pencil.Size, (start, end) => TakeRoots(roots, start, end));
        loop.For(pencil.Size, (start, end) => MarkStrong(roots, threshold, start, end));
        int[] seeded = HugePages.Uninitialized<int>(pencil.Size);
        Seed(seeded);
        if (loop.Sum(pencil.Size, (start, end) => JoinSeeds(seeded, start, end)) > 0)
        {
            AttachTheRest();
            NumberInOrderOfRows();
        }
    }

    /// <summary>For each edge.</summary>
    public bool[] IsStrong { get; }

    /// <summary>For each row. Aggregates follow the order of their rows, so a banded matrix stays banded.</summary>
    public int[] AggregateOf { get; }

    public int Count { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TakeRoots(double[] roots, int start, int end)
    {
        for (int row = start; row < end; row++)
        {
            roots[row] = Math.Sqrt(pencil.StiffnessDiagonal[row]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MarkStrong(double[] roots, double threshold, int start, int end)
    {
        var (_, starts, columns) = pencil.Graph;
        var (s, isStrong) = (pencil.Stiffness, IsStrong);
        for (int row = start; row < end; row++)
        {
            double limit = -threshold * roots[row];
            for (int p = starts[row], last = starts[row + 1]; p < last; p++)
            {
                isStrong[p] = s[p] < limit * roots[columns[p]];
            }
        }
    }

    /// <summary>A free row whose strong neighbours are all free starts an aggregate with them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Seed(int[] seeded)
    {
        var (n, starts, columns) = pencil.Graph;
        bool[] isStrong = IsStrong;
        seeded.AsSpan().Fill(None);
        for (int row = 0; row < n; row++)
        {
            if (seeded[row] != None)
            {
                continue;
            }

            var (hasStrong, meetsAnother) = (false, false);
            for (int p = starts[row], last = starts[row + 1]; p < last; p++)
            {
                hasStrong |= isStrong[p];
                meetsAnother |= isStrong[p] & (seeded[columns[p]] != None);
            }

            if (hasStrong & !meetsAnother)
            {
                for (int p = starts[row], last = starts[row + 1]; p < last; p++)
                {
                    seeded[isStrong[p] ? columns[p] : row] = Count;
                }

                seeded[row] = Count++;
            }
        }
    }

    /// <returns>The rows that are still free, having no strong link.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int JoinSeeds(int[] seeded, int start, int end)
    {
        var (_, starts, columns) = pencil.Graph;
        var (s, isStrong) = (pencil.Stiffness, IsStrong);
        int free = 0;
        for (int row = start; row < end; row++)
        {
            int aggregate = seeded[row];
            if (aggregate == None)
            {
                double strongest = 0;
                for (int p = starts[row], last = starts[row + 1]; p < last; p++)
                {
                    if (isStrong[p] & (s[p] < strongest) & (seeded[columns[p]] != None))
                    {
                        (strongest, aggregate) = (s[p], seeded[columns[p]]);
                    }
                }

                free += aggregate == None ? 1 : 0;
            }

            AggregateOf[row] = aggregate;
        }

        return free;
    }

    // A leaf of a hub, or a soft row among stiff ones, has no strong link and yet follows its neighbours. Left out, it
    // would pin them on the coarser levels.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AttachTheRest()
    {
        var (n, starts, columns) = pencil.Graph;
        var (s, aggregateOf) = (pencil.Stiffness, AggregateOf);
        for (int row = 0; row < n; row++)
        {
            if (aggregateOf[row] != None || starts[row] == starts[row + 1])
            {
                continue;
            }

            double pull = 0;
            int strongest = starts[row];
            for (int p = starts[row]; p < starts[row + 1]; p++)
            {
                pull -= s[p];
                strongest = s[p] < s[strongest] ? p : strongest;
            }

            if (pull > SettledShare * pencil.StiffnessDiagonal[row])
            {
                ref int leader = ref aggregateOf[columns[strongest]];
                leader = leader == None ? Count++ : leader;
                aggregateOf[row] = leader;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void NumberInOrderOfRows()
    {
        var numbers = new int[Count];
        numbers.AsSpan().Fill(None);
        Count = 0;
        foreach (ref int aggregate in AggregateOf.AsSpan())
        {
            if (aggregate != None)
            {
                ref int number = ref numbers[aggregate];
                number = number == None ? Count++ : number;
                aggregate = number;
            }
        }
    }
}
