using Bura.Hypre.Ranks;
using Bura.Vectorization;

namespace Bura.Hypre.Rows;

/// <summary>Extends this rank's block of a vector by the values on other ranks that its rows refer to.</summary>
internal sealed class Halo
{
    private readonly Communicator ranks;
    private readonly Partition partition;

    // Ascending, and so grouped by their owners.
    private readonly int[] foreignColumns;
    private readonly int[] receivedCounts;
    private readonly int[] sentCounts;

    // The local rows that other ranks want, in rank order.
    private readonly int[] sentRows;
    private readonly double[] sent;
    private readonly double[] extended;

    /// <summary>Collective. The matrices share one partition.</summary>
    public Halo(Communicator ranks, params LocalRows[] matrices)
    {
        this.ranks = ranks;
        partition = matrices[0].Partition;
        var columns = matrices.SelectMany(rows => rows.Columns.Take(rows.Starts[^1]));
        foreignColumns = [.. columns.Where(column => !partition.IsLocal(column)).Distinct().Order()];

        receivedCounts = new int[ranks.RankCount];
        foreach (int column in foreignColumns)
        {
            receivedCounts[partition.OwnerOf(column)]++;
        }

        // A double holds an index exactly.
        sentCounts = ranks.ExchangeCounts(receivedCounts);
        sent = new double[sentCounts.Sum()];
        ranks.Exchange(Array.ConvertAll(foreignColumns, column => (double)column), receivedCounts, sent, sentCounts);
        sentRows = Array.ConvertAll(sent, row => (int)row - partition.First);
        extended = new double[partition.Count + foreignColumns.Length];
    }

    /// <summary>Where the column of each of a matrix's entries lies in the extended vector.</summary>
    public int[] PlacesOf(LocalRows rows) => [.. rows.Columns.Take(rows.Starts[^1]).Select(PlaceOf)];

    /// <summary>Collective. The result lasts until the next call.</summary>
    public ReadOnlySpan<double> Extend(ReadOnlySpan<double> block)
    {
        block.CopyTo(extended);
        Vectors.Gather(block, sentRows, sent);
        ranks.Exchange(sent, sentCounts, extended.AsSpan(partition.Count), receivedCounts);
        return extended;
    }

    private int PlaceOf(int column) => partition.IsLocal(column)
        ? column - partition.First
        : partition.Count + Array.BinarySearch(foreignColumns, column);
}
