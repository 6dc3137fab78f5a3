using System.Runtime.CompilerServices;
using Bura.Memory;
using Bura.Sparse;
using Bura.Threading;

namespace Bura.Solvers.Multigrid;

/// <summary>
/// P, which carries a coarse vector to the fine rows: the aggregates' indicator vectors after one damped Jacobi step
/// on the strong links. Its weights are positive, and those of a row add up to at most 1.
/// </summary>
internal sealed class Prolongation
{
    /// <param name="pencil">The fine level.</param>
    /// <param name="aggregation">Its aggregates.</param>
    /// <param name="width">The most weights in a row. With 1, P is not smoothed.</param>
    /// <param name="damping">Of the Jacobi step.</param>
    /// <param name="loop">The threads.</param>
    public Prolongation(Pencil pencil, Aggregation aggregation, int width, double damping, RowLoop loop)
    {
        (Width, CoarseSize) = (width, aggregation.Count);
        Counts = HugePages.Uninitialized<byte>(pencil.Size);
        Weights = HugePages.Uninitialized<Link>(checked(pencil.Size * width));
        loop.For(pencil.Size, (start, end) => Fill(pencil, aggregation, damping, start, end));
    }

    public int CoarseSize { get; }

    /// <summary>The room that each row has in <see cref="Weights"/>.</summary>
    public int Width { get; }

    public byte[] Counts { get; }

    public Link[] Weights { get; }

    public long Bytes => Counts.Length + ((long)Weights.Length * Unsafe.SizeOf<Link>());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<Link> Row(int row) => Weights.AsSpan(row * Width, Counts[row]);

    /// <summary>A distance at which blocks, and all that lie further apart, share no coarse row.</summary>
    public int StrideWithoutOverlap(SweepBlock[] blocks, RowLoop loop)
    {
        var ranges = new (int Lowest, int Highest)[blocks.Length];
        loop.ForParts(blocks.Length, (block, _) => ranges[block] = CoarseRange(blocks[block]));
        for (int block = blocks.Length - 2; block >= 0; block--)
        {
            ranges[block].Lowest = Math.Min(ranges[block].Lowest, ranges[block + 1].Lowest);
        }

        int stride = 1;
        for (int block = 0; block < blocks.Length; block++)
        {
            while (block + stride < blocks.Length && ranges[block + stride].Lowest <= ranges[block].Highest)
            {
                stride++;
            }
        }

        return stride;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (int Lowest, int Highest) CoarseRange(SweepBlock block)
    {
        var (lowest, highest) = (int.MaxValue, -1);
        for (int row = block.Start; row < block.End; row++)
        {
            foreach (var weight in Row(row))
            {
                lowest = Math.Min(lowest, weight.Index);
                highest = Math.Max(highest, weight.Index);
            }
        }

        return (lowest, highest);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Fill(Pencil pencil, Aggregation aggregation, double damping, int start, int end)
    {
        // A hub touches more aggregates than this, and its further links count for its own.
        const int MostCandidates = 32;
        Span<int> aggregates = stackalloc int[MostCandidates];
        Span<double> pulls = stackalloc double[MostCandidates];
        var (_, starts, columns) = pencil.Graph;
        var (s, isStrong, aggregateOf) = (pencil.Stiffness, aggregation.IsStrong, aggregation.AggregateOf);
        for (int row = start; row < end; row++)
        {
            int own = aggregateOf[row];
            if (own == Aggregation.None)
            {
                Counts[row] = 0;
                continue;
            }

            int count = 0;
            double rowSum = pencil.StiffnessDiagonal[row];
            double strongPull = 0;
            for (int p = starts[row], last = starts[row + 1]; p < last; p++)
            {
                int other = aggregateOf[columns[p]];
                rowSum += s[p];
                strongPull -= s[p] * (isStrong[p] ? 1 : 0);
                if (isStrong[p] & (other != own) & (other != Aggregation.None) & (count < MostCandidates))
                {
                    int place = 0;
                    (aggregates[count], pulls[count]) = (other, 0);
                    while (aggregates[place] != other)
                    {
                        place++;
                    }

                    pulls[place] -= s[p];
                    count += place == count ? 1 : 0;
                }
            }

            // The weak links go to the diagonal, so that constants are kept wherever the row sums to zero.
            double ground = rowSum > 0 && strongPull > 0 ? rowSum : 0;
            double perPull = strongPull > 0 ? damping / (strongPull + ground) : 0;
            count = KeepLargest(aggregates, pulls, count, Width - 1);
            var weights = Weights.AsSpan(row * Width, count + 1);
            double ownWeight = 1 - (perPull * ground);
            for (int i = 0; i < count; i++)
            {
                weights[i + 1] = new Link(aggregates[i], (float)(perPull * pulls[i]));
                ownWeight -= weights[i + 1].Value;
            }

            weights[0] = new Link(own, (float)ownWeight);
            Counts[row] = (byte)weights.Length;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int KeepLargest(Span<int> aggregates, Span<double> pulls, int count, int most)
    {
        for (; count > most; count--)
        {
            int weakest = 0;
            for (int i = 1; i < count; i++)
            {
                weakest = pulls[i] < pulls[weakest] ? i : weakest;
            }

            (aggregates[weakest], pulls[weakest]) = (aggregates[count - 1], pulls[count - 1]);
        }

        return count;
    }
}
