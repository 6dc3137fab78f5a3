using System.Numerics;
using System.Runtime.CompilerServices;

namespace Bura.RandomFields.Dense;

/// <summary>
/// The innermost step on a front. Most of its columns are so short that a call to
/// <see cref="Vectorization.Vectors.Combine"/>, with its checks, would slow a whole fit by several percent.
/// </summary>
internal static unsafe class ColumnKernel
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddMultiple(double factor, double* source, double* target, int count)
    {
        var factors = new Vector<double>(factor);
        int i = 0;
        for (; i <= count - Vector<double>.Count; i += Vector<double>.Count)
        {
            (Vector.Load(target + i) + (factors * Vector.Load(source + i))).Store(target + i);
        }

        for (; i < count; i++)
        {
            target[i] += factor * source[i];
        }
    }
}
