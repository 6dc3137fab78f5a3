using Bura.Hypre.Ranks;

namespace Bura.Hypre.Rows;

/// <summary>Which rank owns which rows.</summary>
internal sealed class Partition
{
    private readonly int[] starts;

    /// <summary>Collective. Every rank sees the same counts, so all refuse them or none does.</summary>
    public Partition(Communicator ranks, int localCount)
    {
        int[] counts = ranks.Gather(localCount);
        long total = counts.Sum(count => (long)count);
        if (total is < 1 or > int.MaxValue)
        {
            throw InvalidInputException.Because(
                InputFault.WrongSize,
                $"The ranks hold {total} rows in all.",
                "With hypre's 32-bit indices there must be from 1 to 2147483647.");
        }

        starts = Communicator.Starts(counts);
        (First, Count) = (starts[ranks.Rank], localCount);
    }

    public int First { get; }

    public int Count { get; }

    /// <summary>The last local row; one before the first when there is none, as hypre expects.</summary>
    public int Last => First + Count - 1;

    public int Total => starts[^1];

    public bool IsLocal(int row) => row >= First && row <= Last;

    public int OwnerOf(int row)
    {
        // The last rank that starts at or before the row, which passes over ranks without rows.
        int low = 0, high = starts.Length - 1;
        while (high - low > 1)
        {
            int middle = (low + high) / 2;
            (low, high) = starts[middle] <= row ? (middle, high) : (low, middle);
        }

        return low;
    }
}
