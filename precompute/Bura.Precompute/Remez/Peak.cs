namespace Bura.Precompute;

/// <summary>An extremum of the error, seen from a point near it.</summary>
/// <param name="Point">Where the error was sampled.</param>
/// <param name="Sample">The error there.</param>
/// <param name="Offset">Newton's estimate of the distance in ln t from there to the extremum.</param>
internal sealed record Peak(Point Point, ErrorSample Sample, double Offset)
{
    // Far more than bisection alone would need.
    private const int MaxSteps = 200;

    // A point is on the peak if moving to the top would raise the error by less than this share.
    private const double LargestGain = 0.01;

    // A step below this share of the bracket may be lost in ln t as a double, so the bracket cannot judge it.
    private const double BracketResolution = 1e-7;

    /// <summary>|error| at the extremum, right to third order in the offset.</summary>
    public BigFloat Height { get; } = (Sample.Error.Value + (Sample.Error.Slope * BigFloat.From(Offset / 2))).Abs();

    /// <summary>
    /// How wrong the height may be, relative to itself: the third order, where the gain from the offset is the second.
    /// </summary>
    public double Uncertainty
    {
        get
        {
            double gain = Math.Abs(Sample.Error.Slope.RatioTo(Height) * Offset);
            return 4 * gain * Math.Sqrt(gain);
        }
    }

    public static Peak AtEnd(TargetFunction target, RationalFunction function, Point end) =>
        new(end, function.ErrorAt(target, end), 0);

    /// <summary>
    /// Climbs from a point to the extremum between two values of ln t, by Newton's method on ln |error| inside a
    /// bracket.
    /// </summary>
    /// <returns>
    /// The peak, once the offset is below <paramref name="tolerance"/>; or null if rounding hides it.
    /// </returns>
    public static Peak? Climb(
        TargetFunction target,
        RationalFunction function,
        Point point,
        (double Low, double High) bracket,
        double tolerance)
    {
        var (low, high) = bracket;
        for (int step = 0; step < MaxSteps; step++)
        {
            ErrorSample sample = function.ErrorAt(target, point);
            if (sample.Error.Value.Sign == 0)
            {
                return null;
            }

            double slope = sample.Error.Slope.RatioTo(sample.Error.Value);
            double curvature = sample.Error.Curvature.RatioTo(sample.Error.Value) - (slope * slope);
            double offset = -slope / curvature;

            // Beside a node the offset is small too, but the gain that it promises is not.
            if (curvature < 0 && Math.Abs(offset) <= tolerance && slope * offset < LargestGain)
            {
                return new Peak(point, sample, offset);
            }

            (low, high) = slope > 0 ? (point.Log, high) : (low, point.Log);
            bool isTiny = Math.Abs(offset) < BracketResolution * (bracket.High - bracket.Low);
            bool staysInside = point.Log + offset > low && point.Log + offset < high;
            bool isTrusted = curvature < 0 && (isTiny || staysInside);
            point = target.Move(point, isTrusted ? offset : ((low + high) / 2) - point.Log);
        }

        return null;
    }
}
