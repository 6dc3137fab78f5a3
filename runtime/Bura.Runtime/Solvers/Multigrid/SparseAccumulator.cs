using System.Runtime.CompilerServices;

namespace Bura.Solvers.Multigrid;

/// <summary>
/// Adds up sparse rows in a dense array, and lists the places that it touches, with no branch on the data. A place is
/// listed whenever it is found zero, so it may be listed twice; the second <see cref="Take"/> then gives zero.
/// </summary>
internal sealed class SparseAccumulator(int size)
{
    private readonly double[] sums = new double[size];
    private int[] touched = [];
    private int count;

    public ReadOnlySpan<int> Touched => touched.AsSpan(0, count);

    /// <summary>Starts a new row. Every touched place must have been taken.</summary>
    public void Restart() => count = 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Take(int index)
    {
        double sum = sums[index];
        sums[index] = 0;
        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int index, double value) => count = Add(sums, WithRoomFor(1), count, index, value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(ReadOnlySpan<int> indices, ReadOnlySpan<double> values, double factor)
    {
        var (dense, list, listed) = (sums, WithRoomFor(indices.Length), count);
        for (int i = 0; i < indices.Length; i++)
        {
            listed = Add(dense, list, listed, indices[i], factor * values[i]);
        }

        count = listed;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(ReadOnlySpan<Link> links, double factor)
    {
        var (dense, list, listed) = (sums, WithRoomFor(links.Length), count);
        foreach (var link in links)
        {
            listed = Add(dense, list, listed, link.Index, factor * link.Value);
        }

        count = listed;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Add(double[] dense, int[] list, int listed, int index, double value)
    {
        ref double sum = ref dense[index];
        int fresh = BitConverter.DoubleToInt64Bits(sum) == 0 ? 1 : 0;
        list[listed] = index;
        sum += value;
        return listed + fresh;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int[] WithRoomFor(int more)
    {
        if (count + more > touched.Length)
        {
            Array.Resize(ref touched, 2 * (count + more));
        }

        return touched;
    }
}
