using Bura.Vectorization;

namespace Bura.Functions;

/// <summary>Σ c_k T_k on [−1, 1], with the sums of its coefficients that the error bound needs.</summary>
internal sealed class ChebyshevSeries
{
    private readonly double[] coefficients;
    private readonly double[] tails;
    private readonly double[] gains;

    /// <param name="coefficients">At least one.</param>
    /// <param name="error">Bounds the distance of the series from its function.</param>
    public ChebyshevSeries(double[] coefficients, double error)
    {
        (this.coefficients, Error) = (coefficients, error);
        (tails, gains) = (new double[coefficients.Length], new double[coefficients.Length]);
        for (int k = Degree; k > 0; k--)
        {
            double magnitude = Math.Abs(coefficients[k]);
            tails[k - 1] = tails[k] + magnitude;
            gains[k - 1] = gains[k] + tails[k - 1];
            Slope += magnitude * k * k;
        }
    }

    public int Degree => coefficients.Length - 1;

    /// <summary>Bounds the distance of the series from its function.</summary>
    public double Error { get; }

    /// <summary>Σ |c_k|, which bounds the series.</summary>
    public double Size => Math.Abs(coefficients[0]) + tails[0];

    /// <summary>Σ k² |c_k|, which bounds its derivative.</summary>
    public double Slope { get; }

    public double this[int k] => k <= Degree ? coefficients[k] : 0;

    /// <summary>Σ |c_j| over j &gt; k.</summary>
    public double TailAfter(int k) => tails[Math.Min(k, Degree)];

    /// <summary>(E4) Σ (j − k) |c_j| over j &gt; k: what the sum makes of an error in the step after T_k.</summary>
    public double GainAfter(int k) => gains[Math.Min(k, Degree)];

    /// <summary>The least degree whose tail is within a bound.</summary>
    public int DegreeFor(double tail)
    {
        int degree = 0;
        while (tails[degree] > tail)
        {
            degree++;
        }

        return degree;
    }

    /// <summary>Drops a tail that is within a bound, and counts it as error.</summary>
    public ChebyshevSeries Cut(double tail)
    {
        int degree = DegreeFor(tail);
        return new ChebyshevSeries(coefficients[..(degree + 1)], Error + tails[degree]);
    }

    /// <summary>The same series for a function that is known only within so many roundings.</summary>
    public ChebyshevSeries WithRoundings(double roundings) =>
        new(coefficients, Error + (Rounding.Of(roundings) * (Size + Error)));

    /// <summary>By how much the bounds on T_k, U_k and T_k′ grow so far outside [−1, 1].</summary>
    public double Overshoot(double argumentError) => Math.Cosh(Degree * Math.Sqrt(2 * argumentError));

    /// <summary>(E3) Bounds its distance from the function, when its argument is off by so much.</summary>
    public double ErrorWith(double argumentError) => Error + (argumentError * Overshoot(argumentError) * Slope);

    /// <summary>The largest error in the argument that costs only so much, and leaves the overshoot near 1.</summary>
    public double ArgumentErrorFor(double error)
    {
        const double LargestPhase = 0.01;
        double harmless = LargestPhase / (1.0 + (Degree * Degree));
        return Slope > 0 ? Math.Min(error / Slope, harmless) : harmless;
    }

    /// <summary>Clenshaw's recurrence.</summary>
    public double At(double x)
    {
        var (next, afterNext) = (0.0, 0.0);
        for (int k = Degree; k > 0; k--)
        {
            (next, afterNext) = (coefficients[k] + (2 * x * next) - afterNext, next);
        }

        return coefficients[0] + (x * next) - afterNext;
    }
}
