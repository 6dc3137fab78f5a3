namespace Bura.Memory;

/// <summary>How much memory a solver may take by default, and what a user is told when the system gives less.</summary>
internal static class MemoryBudget
{
    private const double DefaultShare = 0.75;

    // The collector counts memory as scarce from this share of the machine's or the container's.
    private const double ScarceShare = 0.9;

    /// <summary>
    /// Three quarters of the machine's or the container's memory, and no more than the heap may hold.
    /// </summary>
    public static long Default()
    {
        var memory = GC.GetGCMemoryInfo();
        return Default(memory.TotalAvailableMemoryBytes, memory.HighMemoryLoadThresholdBytes);
    }

    /// <param name="available">All the memory, or the heap's own limit if it has one, as it has in a container.</param>
    /// <param name="scarceFrom">The collector's threshold, which is always a share of all the memory.</param>
    public static long Default(long available, long scarceFrom)
    {
        bool isHeapLimited = available < scarceFrom;
        return isHeapLimited
            ? Math.Min(available, (long)(DefaultShare * scarceFrom / ScarceShare))
            : (long)(DefaultShare * available);
    }

    /// <summary>Runs set-up, and turns a bare lack of memory into the documented exception.</summary>
    public static TResult Guard<TResult>(Func<TResult> setUp)
    {
        try
        {
            return setUp();
        }
        catch (OutOfMemoryException failure) when (failure is not InsufficientMemoryException)
        {
            long available = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes >> 20;
            FormattableString cause = $"The matrices and the solver do not fit in the {available} MiB of this process.";
            const string Cure = "Give it more memory, or loosen the tolerance, which lowers the degree.";
            throw new InsufficientMemoryException($"{FormattableString.Invariant(cause)} {Cure}", failure);
        }
    }
}
