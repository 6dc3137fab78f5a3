namespace Bura.Threading;

/// <summary>
/// The parts in which threads share a vector. They do not depend on the number of threads, and so neither does any sum.
/// </summary>
internal readonly record struct RowBlocks(int Size, int Length)
{
    public int Count => (Size + Length - 1) / Length;

    public (int Start, int End) this[int block] => (block * Length, Math.Min(Size, (block + 1) * Length));

    public static double Total(ReadOnlySpan<double> partialSums)
    {
        double total = 0;
        foreach (double sum in partialSums)
        {
            total += sum;
        }

        return total;
    }
}
