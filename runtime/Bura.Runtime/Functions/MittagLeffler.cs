using System.Numerics;
using Bura.Vectorization;

namespace Bura.Functions;

/// <summary>
/// (E1) Series for E_β(−z) and E_β,β+1(−z) = (1 − E_β(−z))/z, where z = offset + rate·μ, or rate·μ² if the variable is
/// a root. Both are integrals over the parabola s = (1 + iu)², and the trapezoidal rule makes them sums of fractions.
/// </summary>
/// <param name="order">β, above 0 and at most 1.</param>
/// <param name="variable">The variable of the series.</param>
/// <param name="isRoot">Whether z grows as μ².</param>
internal sealed class MittagLeffler(double order, SeriesVariable variable, bool isRoot)
{
    // With these nodes the rule is off by less than RuleError/(1 + z), for every β and z. The manual proves it.
    private const double Spacing = 1.0 / 8;
    private const int LastNode = 52;
    private const double RuleError = 5e-17;

    // Of a node's weight, and of each part of its denominator. Node j has j more, for its logarithm and the additions.
    private const int NodeRoundings = 32;

    // Of the offset or the rate, which are products of powers; and of the scale, with its use.
    private const int ArgumentRoundings = (2 * ScaledNumber.PowerRoundings) + 6;

    // Beyond this z, exp(−z) times any double underflows. It is then below two to the given power.
    private const double LargestDecay = 1500;
    private const int LeastExponent = -2164;

    // What is left of a series by now is below the rounding of its first terms.
    private const double NegligibleTail = 1e-16;

    /// <summary>E_β(−z), the share of the initial state that is left.</summary>
    public ScaledSeries Decay(ScaledNumber offset, ScaledNumber rate)
    {
        if (offset.Mantissa == 0 && rate.Mantissa == 0)
        {
            return ScaledSeries.One;
        }

        return order == 1
            ? Exponential(offset.InUnitsOfTwoTo(0), rate.InUnitsOfTwoTo(0))
            : Integral(offset, rate, isDecay: true);
    }

    /// <summary>E_β,β+1(−z), the response to a steady source over t^β.</summary>
    public ScaledSeries Response(ScaledNumber offset, ScaledNumber rate) => Integral(offset, rate, isDecay: false);

    // The slowest decay is taken out as a factor, so that the error decays with it.
    private ScaledSeries Exponential(double offset, double rate)
    {
        double least = offset + rate;
        if (least > LargestDecay)
        {
            return new(new([0], 1), ScaledNumber.One.TimesTwoTo(LeastExponent));
        }

        int twos = (int)(least / Math.Log(2));
        var scale = ScaledNumber.Of(Math.Exp((twos * Math.Log(2)) - least)).TimesTwoTo(-twos);
        var series = rate == 0 ? ScaledSeries.One.Series : Sum(1, -rate, rate, isDecay: true);
        return new(series.WithRoundings(ArgumentRoundings * (1 + least)), scale);
    }

    // Every denominator is divided by a power of two near 1 + z at the bottom of the spectrum.
    private ScaledSeries Integral(ScaledNumber offset, ScaledNumber rate, bool isDecay)
    {
        static int ExponentOf(ScaledNumber x) => x.Mantissa == 0 ? 0 : Math.Max(0, x.Exponent);
        int unit = Math.Max(ExponentOf(offset), ExponentOf(rate));
        var series = Sum(Math.ScaleB(1, -unit), offset.InUnitsOfTwoTo(unit), rate.InUnitsOfTwoTo(unit), isDecay);
        return new(series.WithRoundings(ArgumentRoundings), ScaledNumber.One.TimesTwoTo(-unit));
    }

    /// <summary>The rule for denominators nodeScale·s^β + offset + rate·μ, from its smallest terms on.</summary>
    private ChebyshevSeries Sum(double nodeScale, double offset, double rate, bool isDecay)
    {
        var sum = new FractionSum();
        for (int node = LastNode; node >= 0; node--)
        {
            double u = node * Spacing;
            var s = new Complex(1 - (u * u), 2 * u);
            var power = Complex.FromPolarCoordinates(Math.Pow(1 + (u * u), order), 2 * order * Math.Atan(u));

            // The nodes at −u give the conjugate terms.
            Complex weight = (node == 0 ? 1 : 2) * Spacing / Math.PI * Complex.Exp(s) / new Complex(1, u);
            var (f, g) = Factors((nodeScale * power) + offset, rate);

            // By how much the parts of a denominator can exceed it.
            double cancellation = Math.Sqrt(1 + (u * u)) * (1 + (2 * Math.Max(0, -offset) / s.Magnitude));
            sum.Add(isDecay ? weight * power : weight, f, g, (NodeRoundings + node) * (1 + cancellation));
        }

        return sum.ToSeries(RuleError).Cut(NegligibleTail);
    }

    private (SimpleFraction, SimpleFraction) Factors(Complex constant, double rate)
    {
        if (!isRoot)
        {
            return (SimpleFraction.Inverse(variable, constant, rate), SimpleFraction.One);
        }

        var root = Complex.Sqrt(constant);
        var slope = new Complex(0, Math.Sqrt(rate));
        return (SimpleFraction.Inverse(variable, root, slope), SimpleFraction.Inverse(variable, root, -slope));
    }
}
