using System.Runtime.CompilerServices;

namespace Bura.Discretization.Elements;

/// <summary>
/// The rule with one point near each corner and equal weights, exact for quadratics. Its points lie inside
/// the cell, so a coefficient may jump across faces.
/// </summary>
internal sealed class CellQuadrature
{
    // A point's weight on each of the other corners, and on its own.
    private readonly double far;
    private readonly double near;

    public CellQuadrature(int dimension)
    {
        far = (1 - (1 / Math.Sqrt(dimension + 2))) / (dimension + 1);
        near = 1 - (dimension * far);
    }

    public static double Mean(ReadOnlySpan<double> values) => Sum(values) / values.Length;

    /// <summary>The mean over a cell of a corner's hat function times the function with these values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double AgainstHat(ReadOnlySpan<double> values, int i) =>
        ((far * Sum(values)) + ((near - far) * values[i])) / values.Length;

    /// <summary>The same for the product of two hat functions. Lumping moves each row onto the diagonal.</summary>
    public double AgainstHats(ReadOnlySpan<double> values, int i, int j, bool lumped)
    {
        if (lumped)
        {
            return i == j ? AgainstHat(values, i) : 0;
        }

        double excess = i == j
            ? ((near * near) - (far * far)) * values[i]
            : far * (near - far) * (values[i] + values[j]);
        return ((far * far * Sum(values)) + excess) / values.Length;
    }

    /// <summary>Writes the rule's points in a cell.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Place(PreciseSimplex cell, Span<Position> points)
    {
        Position sum = default;
        foreach (Position corner in cell.Corners)
        {
            sum = sum.Plus(corner);
        }

        for (int i = 0; i < points.Length; i++)
        {
            points[i] = sum.Times(far).Plus(cell.Corners[i].Times(near - far));
        }
    }

    /// <summary>Evaluates a function at the points of a cell, through one of <see cref="Field"/>'s checks.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Evaluate(
        PreciseSimplex cell,
        Func<Position, double> function,
        Func<Func<Position, double>, Position, double> check,
        Span<double> values)
    {
        Span<Position> points = stackalloc Position[4];
        Place(cell, points[..values.Length]);
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = check(function, points[i]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Sum(ReadOnlySpan<double> values)
    {
        double sum = 0;
        foreach (double value in values)
        {
            sum += value;
        }

        return sum;
    }
}
