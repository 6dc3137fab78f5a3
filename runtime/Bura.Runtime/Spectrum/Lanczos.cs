using Bura.Vectorization;

namespace Bura.Spectrum;

/// <summary>The Lanczos process for the extreme eigenvalues of B⁻¹A. It keeps no basis: lost orthogonality only repeats them.</summary>
internal sealed class Lanczos
{
    private readonly Action<double[], double[]> multiply;
    private readonly InverseProduct? divide;
    private readonly Func<double, double> sumOverProcesses;
    private readonly List<double> diagonal = [], edges = [];
    private readonly double[]? solved;

    // B times the last two Lanczos vectors, not normalised, and room for the next.
    private double[] current, previous, next;
    private double norm, previousNorm = 1, scale;

    /// <param name="start">B times the first vector. It is used up.</param>
    /// <param name="multiply">The product with A.</param>
    /// <param name="divide">The solve with B, or null for the identity.</param>
    /// <param name="sumOverProcesses">Completes a dot product; null on one process.</param>
    public Lanczos(double[] start, Action<double[], double[]> multiply, InverseProduct? divide, Func<double, double>? sumOverProcesses = null)
    {
        this.multiply = multiply;
        this.divide = divide;
        this.sumOverProcesses = sumOverProcesses ?? (value => value);
        (current, previous, next) = (start, new double[start.Length], new double[start.Length]);
        solved = divide is null ? null : new double[start.Length];
        norm = SolveAndMeasure();
    }

    public int Steps => diagonal.Count;

    /// <summary>True once the vectors span an invariant subspace, or have stopped being numbers.</summary>
    public bool IsExhausted => !(norm > 1e-14 * scale) || !double.IsFinite(norm);

    public RitzValue Lowest => Extreme(1);

    public RitzValue Highest => Extreme(-1);

    /// <summary>
    /// Half ones, which is close to the lowest mode of most elliptic operators, and half noise, which holds some of every mode.
    /// The noise depends on the row alone, so it is the same on every run and however the rows are spread.
    /// </summary>
    public static double[] StartVector(int size, long firstRow = 0)
    {
        var start = new double[size];
        for (int i = 0; i < size; i++)
        {
            ulong state = (ulong)(firstRow + i + 1);
            for (int round = 0; round < 3; round++)
            {
                state = (state ^ (state >> 29)) * 0x9E3779B97F4A7C15;
            }

            start[i] = 1 + (3 * (((state >> 11) / (double)(1UL << 53)) - 0.5));
        }

        return start;
    }

    public void Advance(int steps)
    {
        for (; steps > 0 && !IsExhausted; steps--)
        {
            double[] vector = solved ?? current;
            multiply(vector, next);
            double quotient = sumOverProcesses(Vectors.Dot(vector, next)) / norm / norm;
            Vectors.Combine(1 / norm, next, -quotient / norm, current, next);
            Vectors.Combine(1, next, -norm / previousNorm, previous, next);
            (previous, current, next, previousNorm) = (current, next, previous, norm);
            norm = SolveAndMeasure();
            diagonal.Add(quotient);
            edges.Add(norm);
            scale = Math.Max(scale, Math.Abs(quotient));
        }
    }

    private double SolveAndMeasure()
    {
        divide?.Invoke(current, solved);
        return Math.Sqrt(Math.Max(0, sumOverProcesses(Vectors.Dot(current, solved ?? current))));
    }

    /// <summary>The least eigenvalue of sign·T by bisection, signed back.</summary>
    private RitzValue Extreme(int sign)
    {
        if (Steps == 0)
        {
            return new RitzValue(double.NaN, double.NaN);
        }

        double above = sign * diagonal[0], below = -scale - (3 * edges.Max()) - double.Epsilon;
        for (int halving = 0; halving < 70; halving++)
        {
            double middle = (above + below) / 2;
            (below, above) = double.IsNaN(LastPivotSlope(sign, middle)) ? (below, middle) : (middle, above);
        }

        // The slope of the last pivot is minus the inverse square of the eigenvector's last entry.
        double slope = LastPivotSlope(sign, below);
        return new RitzValue(sign * above, IsExhausted || double.IsNaN(slope) ? 0 : edges[^1] / Math.Sqrt(-slope));
    }

    /// <returns>The derivative by x of the last pivot of sign·T − x, or NaN if some pivot is not positive.</returns>
    private double LastPivotSlope(int sign, double x)
    {
        double pivot = 1, slope = 0;
        for (int i = 0; i < Steps; i++)
        {
            double edge = i == 0 ? 0 : edges[i - 1], ratio = edge / pivot;
            slope = (ratio * ratio * slope) - 1;
            pivot = (sign * diagonal[i]) - x - (ratio * edge);
            if (!(pivot > 0))
            {
                return double.NaN;
            }
        }

        return slope;
    }
}
