using PeterO.Numbers;

namespace Bura.Precompute;

/// <summary>An entry's error at any point, from its operator form alone and in enough precision to see it.</summary>
public sealed class ErrorCurve
{
    private readonly EntrySpecification specification;
    private readonly EContext context;
    private readonly RoundedFloat constant;
    private readonly RoundedFloat[] shifts;
    private readonly RoundedFloat[] weights;

    /// <summary>Prepares to evaluate an entry's error.</summary>
    public ErrorCurve(Entry entry)
    {
        specification = entry.Specification;
        context = RoundedFloat.ContextFor(entry.OperatorDigits);
        constant = ToFloat(entry.Constant);
        shifts = [.. entry.Shifts.Select(ToFloat)];
        weights = [.. entry.Weights.Select(ToFloat)];
    }

    /// <summary>
    /// r − g, or r/g − 1 for a relative entry, at a t from 0 to 1, in units of <paramref name="unit"/>.
    /// </summary>
    public double At(double t, EDecimal unit)
    {
        RoundedFloat error = At(constant.With(EFloat.FromDouble(t)), specification.Q).Value;
        return (error / ToFloat(unit)).Value.ToDouble();
    }

    internal RoundedFloat ToFloat(EDecimal value) => RoundedFloat.From(value, context);

    internal RoundedFloat ToFloat(ExactNumber value) => RoundedFloat.From(value, context);

    /// <summary>
    /// The error and its derivative with respect to ln t. A <paramref name="q"/> below the entry's own gives the error
    /// of the approximation that a URA comes from.
    /// </summary>
    internal (RoundedFloat Value, RoundedFloat Slope) At(RoundedFloat t, ExactNumber q)
    {
        RoundedFloat r = constant;
        RoundedFloat slopeOfR = constant.With(0);
        for (int j = 0; j < shifts.Length; j++)
        {
            RoundedFloat below = 1 + (shifts[j] * t);
            RoundedFloat term = weights[j] * t / below;
            r += term;
            slopeOfR += term / below;
        }

        (r, slopeOfR) = AddReaction(r, slopeOfR, q.Minus(specification.Q));
        RoundedFloat power = t.Pow(specification.Alpha.Numerator, specification.Alpha.Denominator);
        var (g, slopeOfG) = AddReaction(power, ToFloat(specification.Alpha) * power, q);
        return specification.IsRelative
            ? ((r - g) / g, (slopeOfR - (r * slopeOfG / g)) / g)
            : (r - g, slopeOfR - slopeOfG);
    }

    private (RoundedFloat Value, RoundedFloat Slope) AddReaction(RoundedFloat value, RoundedFloat slope, ExactNumber q)
    {
        RoundedFloat below = 1 + (ToFloat(q) * value);
        return (value / below, slope / (below * below));
    }
}
