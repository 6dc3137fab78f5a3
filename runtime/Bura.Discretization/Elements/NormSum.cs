using System.Runtime.CompilerServices;

namespace Bura.Discretization.Elements;

/// <summary>The root of a weighted sum of squares, in units that keep the squares from overflowing.</summary>
internal struct NormSum
{
    private double largest;
    private double perLargest;
    private double squares;

    public readonly double Value => largest * Math.Sqrt(squares);

    public static double Of(IEnumerable<double> values)
    {
        NormSum sum = default;
        foreach (double value in values)
        {
            sum.Add(value, 1);
        }

        return sum.Value;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(double value, double weight)
    {
        if (Math.Abs(value) > largest)
        {
            // The floor keeps the inverse finite.
            double next = Math.Max(Math.Abs(value), 1e-300);
            squares *= largest / next * (largest / next);
            largest = next;
            perLargest = 1 / next;
        }

        squares += weight * (value * perLargest) * (value * perLargest);
    }
}
