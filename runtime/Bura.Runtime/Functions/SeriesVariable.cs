using Bura.Analysis;
using Bura.Vectorization;

namespace Bura.Functions;

/// <summary>
/// The variable y = 1/(μ + Shift) of a Chebyshev series, for μ = (λ/Low)^Exponent from 1 to Top. Multiplying by y is
/// one solve with a reaction, so one set of factors serves every term of every series in it.
/// </summary>
internal readonly record struct SeriesVariable(double Exponent, double Top, double Shift)
{
    // Covers the rounding of the top. An estimated one gets more room, since a polynomial grows fast beyond its ends.
    private const double ProvedMargin = 1 + 1e-9;
    private const double EstimatedMargin = 2;

    // These two keep the interval of y a tenth of its upper end wide, as the recurrence divides by its width.
    private const double LeastTop = 2;
    private const double LargestShiftInTops = 4;

    // Of the interval's middle and width, of their use in the recurrence, and of the shift in the operator's units.
    private const int OwnRoundings = 16;

    public double High => 1 / (1 + Shift);

    public double Low => 1 / (Top + Shift);

    public double Middle => (High + Low) / 2;

    public double HalfWidth => (High - Low) / 2;

    /// <summary>The variable for functions of λ^α, which is μ up to α = 1 and μ² beyond. Its shift is zero.</summary>
    public static SeriesVariable For(AnalysedOperator a, double alpha)
    {
        double exponent = alpha > 1 ? alpha / 2 : alpha;
        double top = Math.Pow(a.Condition, exponent) * (a.Spectrum.IsProved ? ProvedMargin : EstimatedMargin);
        return new SeriesVariable(exponent, Math.Max(top, LeastTop), 0);
    }

    public SeriesVariable WithShiftNear(double shift) =>
        this with { Shift = Math.Min(shift, LargestShiftInTops * Top) };

    /// <summary>Plans the one step that multiplies by y.</summary>
    public FunctionPlan Plan(AnalysedOperator a, ApproximationFamilies families, double relativeError) =>
        new ShiftedPower(a, Exponent, Shift * Math.Pow(a.Spectrum.Low, Exponent)).Within(families, relativeError);

    /// <summary>How far a relative error in y can move the polynomials' argument, which runs from −1 to 1.</summary>
    public double ArgumentError(double relativeError) =>
        (relativeError + (OwnRoundings * Rounding.Unit)) * High / HalfWidth;

    /// <summary>The relative error in y that gives about so much error in the argument.</summary>
    public double ErrorFor(double argumentError) => argumentError * HalfWidth / High;
}
