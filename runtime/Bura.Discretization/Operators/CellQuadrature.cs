using System.Runtime.CompilerServices;

namespace Bura.Discretization;

/// <summary>
/// The rule with one point near each corner and equal weights, exact for quadratics. Its points lie inside
/// the cell, so a coefficient may jump across faces.
/// </summary>
internal sealed class CellQuadrature
{
    private readonly double far;
    private readonly double near;

    public CellQuadrature(int dimension)
    {
        far = (1 - (1 / Math.Sqrt(dimension + 2))) / (dimension + 1);
        near = 1 - (dimension * far);
    }

    /// <summary>The integral of corner <paramref name="i"/>'s hat function times a function with these values at the points, on a cell of volume 1.</summary>
    public double AgainstHat(ReadOnlySpan<double> values, int i) => ((far * Sum(values)) + ((near - far) * values[i])) / values.Length;

    /// <summary>The same for the product of two corners' hat functions.</summary>
    public double AgainstHats(ReadOnlySpan<double> values, int i, int j)
    {
        double excess = i == j ? ((near * near) - (far * far)) * values[i] : far * (near - far) * (values[i] + values[j]);
        return ((far * far * Sum(values)) + excess) / values.Length;
    }

    public static double Mean(ReadOnlySpan<double> values) => Sum(values) / values.Length;

    /// <summary>Evaluates a function at the points of a cell, through one of <see cref="Field"/>'s checks. Without a function, the values stay.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Evaluate(Simplex cell, Func<Position, double>? function, Func<Func<Position, double>, Position, double> check, Span<double> values)
    {
        if (function is null)
        {
            return;
        }

        Position sum = default;
        foreach (Position corner in cell.Corners)
        {
            sum = sum.Plus(corner);
        }

        for (int i = 0; i < values.Length; i++)
        {
            values[i] = check(function, sum.Times(far).Plus(cell.Corners[i].Times(near - far)));
        }
    }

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
