namespace Bura.Precompute;

/// <summary>What rounding to doubles can add to an approximation's error.</summary>
internal static class DoubleErrorBound
{
    private const double UnitRoundoff = 1.1102230246251565e-16;

    // The certificate pins the error to 1e-13 of itself. This covers that, and the rounding of the bound's own few
    // operations.
    private const double Margin = 1 + 1e-12;

    // A weight, a shift, q, δ and α.
    private const double RoundedQuantities = 5;

    /// <summary>
    /// Every term of the operator form is positive, so rounding a weight and a shift changes r by at most 2u of itself,
    /// with u the unit roundoff. Rounding q changes g by u of itself, and rounding δ admits points where the error is
    /// at most u g larger. Rounding α changes g by at most α |ln t| u of itself, and by less than u g(1) anywhere.
    /// </summary>
    public static double Of(EntrySpecification specification, double error)
    {
        double q = specification.Q.ToDouble();
        double alpha = specification.Alpha.ToDouble();
        double roundings = specification.IsRelative
            ? (RoundedQuantities - (alpha * PortableMath.Log(specification.Delta.ToDouble()))) * (1 + error)
            : RoundedQuantities * ((1 / (1 + q)) + error);
        return (error + (roundings * UnitRoundoff)) * Margin;
    }
}
