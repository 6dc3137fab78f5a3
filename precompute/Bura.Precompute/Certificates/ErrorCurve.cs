using PeterO.Numbers;

namespace Bura.Precompute;

/// <summary>An entry's error at any point, from its operator form alone and in enough precision to see it.</summary>
public sealed class ErrorCurve
{
    private readonly EntrySpecification specification;
    private readonly EContext context;
    private readonly Wide constant;
    private readonly Wide[] shifts;
    private readonly Wide[] weights;

    /// <summary>Prepares to evaluate an entry's error.</summary>
    public ErrorCurve(Entry entry)
    {
        specification = entry.Specification;
        context = Wide.ContextFor(entry.OperatorDigits);
        constant = Widen(entry.Constant);
        shifts = [.. entry.Shifts.Select(Widen)];
        weights = [.. entry.Weights.Select(Widen)];
    }

    /// <summary>r − g, or r/g − 1 for a relative entry, at a t from 0 to 1, in units of <paramref name="unit"/>.</summary>
    public double At(double t, EDecimal unit) => (At(constant.With(EFloat.FromDouble(t)), specification.Q).Value / Widen(unit)).Value.ToDouble();

    internal Wide Widen(EDecimal value) => Wide.From(value, context);

    internal Wide Widen(ExactNumber value) => Wide.From(value, context);

    /// <summary>
    /// The error and its derivative with respect to ln t. A <paramref name="q"/> below the entry's own gives the error of the
    /// approximation that a URA comes from.
    /// </summary>
    internal (Wide Value, Wide Slope) At(Wide t, ExactNumber q)
    {
        Wide r = constant;
        Wide slopeOfR = constant.With(0);
        for (int j = 0; j < shifts.Length; j++)
        {
            Wide below = 1 + (shifts[j] * t);
            Wide term = weights[j] * t / below;
            r += term;
            slopeOfR += term / below;
        }

        (r, slopeOfR) = AddReaction(r, slopeOfR, q.Minus(specification.Q));
        Wide power = t.Pow(specification.Alpha.Numerator, specification.Alpha.Denominator);
        var (g, slopeOfG) = AddReaction(power, Widen(specification.Alpha) * power, q);
        return specification.IsRelative ? ((r - g) / g, (slopeOfR - (r * slopeOfG / g)) / g) : (r - g, slopeOfR - slopeOfG);
    }

    private (Wide Value, Wide Slope) AddReaction(Wide value, Wide slope, ExactNumber q)
    {
        Wide below = 1 + (Widen(q) * value);
        return (value / below, slope / (below * below));
    }
}
