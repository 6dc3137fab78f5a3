namespace Bura.Formats.Input;

/// <summary>Keeps what a reader makes of a file in proportion to the file, and explains a lack of memory.</summary>
internal static class ReadingMemory
{
    /// <summary>A number in text takes at least a digit and a blank.</summary>
    public const int LeastBytesInText = 2;

    /// <summary>Room for stored numbers. Growing to more than twice their size counts as unpacking.</summary>
    public static double[] NewDoubles(this SourceFile file, int count, int storedSize)
    {
        file.Allow(storedSize < sizeof(float) ? (double)count * (sizeof(double) - storedSize) : 0);
        return new double[count];
    }

    /// <exception cref="InsufficientMemoryException">Reading needs more memory than the process has.</exception>
    public static T WithinMemory<T>(this SourceFile file, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (OutOfMemoryException failure) when (failure is not InsufficientMemoryException)
        {
            long limit = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes >> 20;
            string cause = FormattableString.Invariant($"reading takes more than the limit of {limit} MiB of memory");
            throw new InsufficientMemoryException(
                $"{file.Name}: {cause}. Allow the process more, or give a smaller problem.", failure);
        }
    }
}
