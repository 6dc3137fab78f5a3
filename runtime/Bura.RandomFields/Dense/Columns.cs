using System.Numerics;
using System.Runtime.CompilerServices;

namespace Bura.RandomFields.Dense;

/// <summary>Loops over contiguous doubles. Memory bounds them, so the portable vector is wide enough.</summary>
internal static unsafe class Columns
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Clear(double* target, int count) => new Span<double>(target, count).Clear();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Copy(double* source, double* target, int count)
    {
        int i = 0;
        for (; i <= count - Vector<double>.Count; i += Vector<double>.Count)
        {
            Vector.Load(source + i).Store(target + i);
        }

        for (; i < count; i++)
        {
            target[i] = source[i];
        }
    }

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

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Dot(double* x, double* y, int count)
    {
        int width = Vector<double>.Count, i = 0;
        Vector<double> even = default, odd = default;
        for (; i <= count - (2 * width); i += 2 * width)
        {
            even += Vector.Load(x + i) * Vector.Load(y + i);
            odd += Vector.Load(x + i + width) * Vector.Load(y + i + width);
        }

        double sum = Vector.Sum(even + odd);
        for (; i < count; i++)
        {
            sum += x[i] * y[i];
        }

        return sum;
    }

    public static double Dot(double[] x, double[] y)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(y.Length, x.Length);
        fixed (double* left = x, right = y)
        {
            return Dot(left, right, x.Length);
        }
    }

    public static void AddMultiple(double factor, double[] source, double[] target)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(target.Length, source.Length);
        fixed (double* from = source, to = target)
        {
            AddMultiple(factor, from, to, source.Length);
        }
    }
}
