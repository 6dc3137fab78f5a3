using System.Runtime.CompilerServices;

namespace Bura.Vectorization;

/// <summary>A sum of doubles in twice their precision, which keeps a running bound on its own error.</summary>
internal struct TwofoldSum
{
    private double high;
    private double low;

    // Only the additions to the low part round, each by at most a unit of its result.
    private double lowMagnitudes;

    public readonly double Value => high + low;

    /// <summary>Bounds the error of the two parts together. It is zero if nothing was rounded.</summary>
    public readonly double ErrorBound => 2 * Rounding.Unit * lowMagnitudes;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(double value)
    {
        (high, double lost) = ExactSum(high, value);
        AddToLow(lost);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddProduct(double a, double b)
    {
        double product = a * b;
        Add(product);
        AddToLow(ProductRemainder(a, b));
    }

    /// <summary>The nearest double, and what it leaves.</summary>
    public readonly (double Value, double Remainder) Split() => ExactSum(high, low);

    /// <summary>What the rounded product leaves of the exact one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double ProductRemainder(double a, double b)
    {
        var difference = new CompensatedSum<Lanes1>(new(-(a * b)));
        difference.AddProduct(new Lanes1(a), new Lanes1(b));
        return difference.Value.Value;
    }

    // Knuth's two-sum.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (double Sum, double Lost) ExactSum(double a, double b)
    {
        double sum = a + b;
        double added = sum - a;
        return (sum, (a - (sum - added)) + (b - added));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddToLow(double value)
    {
        bool isExact = low == 0 || value == 0;
        low += value;
        lowMagnitudes += isExact ? 0 : Math.Abs(low);
    }
}
