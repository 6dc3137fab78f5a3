using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Bura.Vectorization;

/// <summary>Arithmetic on whole vectors of doubles.</summary>
internal static class Vectors
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Dot(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        ReadOnlySpan<Vector<double>> xs = Wide(x), ys = Wide(y);
        Vector<double> even = default, odd = default;
        int i = 0;
        for (; i + 1 < xs.Length; i += 2)
        {
            even += xs[i] * ys[i];
            odd += xs[i + 1] * ys[i + 1];
        }

        double sum = Vector.Sum(even + odd);
        for (i *= Vector<double>.Count; i < x.Length; i++)
        {
            sum += x[i] * y[i];
        }

        return sum;
    }

    /// <summary>Σ weightsᵢ xᵢ².</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double SquareSum(ReadOnlySpan<double> x, ReadOnlySpan<double> weights)
    {
        ReadOnlySpan<Vector<double>> xs = Wide(x), ws = Wide(weights);
        Vector<double> sums = default;
        for (int i = 0; i < xs.Length; i++)
        {
            sums += ws[i] * xs[i] * xs[i];
        }

        double sum = Vector.Sum(sums);
        for (int i = xs.Length * Vector<double>.Count; i < x.Length; i++)
        {
            sum += weights[i] * x[i] * x[i];
        }

        return sum;
    }

    /// <summary>result = a·x + b·y. The result may be x or y.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Combine(double a, ReadOnlySpan<double> x, double b, ReadOnlySpan<double> y, Span<double> result)
    {
        ReadOnlySpan<Vector<double>> xs = Wide(x), ys = Wide(y);
        var results = MemoryMarshal.Cast<double, Vector<double>>(result);
        for (int i = 0; i < results.Length; i++)
        {
            results[i] = (a * xs[i]) + (b * ys[i]);
        }

        for (int i = results.Length * Vector<double>.Count; i < result.Length; i++)
        {
            result[i] = (a * x[i]) + (b * y[i]);
        }
    }

    /// <summary>result = a·x. The result may be x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Scale(double a, ReadOnlySpan<double> x, Span<double> result)
    {
        ReadOnlySpan<Vector<double>> xs = Wide(x);
        var results = MemoryMarshal.Cast<double, Vector<double>>(result);
        for (int i = 0; i < results.Length; i++)
        {
            results[i] = a * xs[i];
        }

        for (int i = results.Length * Vector<double>.Count; i < result.Length; i++)
        {
            result[i] = a * x[i];
        }
    }

    /// <summary>The product entry by entry. The result may be x or y.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Multiply(ReadOnlySpan<double> x, ReadOnlySpan<double> y, Span<double> result)
    {
        ReadOnlySpan<Vector<double>> xs = Wide(x), ys = Wide(y);
        var results = MemoryMarshal.Cast<double, Vector<double>>(result);
        for (int i = 0; i < results.Length; i++)
        {
            results[i] = xs[i] * ys[i];
        }

        for (int i = results.Length * Vector<double>.Count; i < result.Length; i++)
        {
            result[i] = x[i] * y[i];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Gather(ReadOnlySpan<double> x, ReadOnlySpan<int> order, Span<double> result)
    {
        for (int i = 0; i < order.Length; i++)
        {
            result[i] = x[order[i]];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Scatter(ReadOnlySpan<double> x, ReadOnlySpan<int> order, Span<double> result)
    {
        for (int i = 0; i < order.Length; i++)
        {
            result[order[i]] = x[i];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double MaxMagnitude(ReadOnlySpan<double> x)
    {
        double max = 0;
        foreach (double value in x)
        {
            max = Math.Max(max, Math.Abs(value));
        }

        return max;
    }

    public static int IndexOfNonFinite(ReadOnlySpan<double> x)
    {
        for (int i = 0; i < x.Length; i++)
        {
            if (!double.IsFinite(x[i]))
            {
                return i;
            }
        }

        return -1;
    }

    private static ReadOnlySpan<Vector<double>> Wide(ReadOnlySpan<double> x) =>
        MemoryMarshal.Cast<double, Vector<double>>(x);
}
