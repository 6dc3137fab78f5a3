using Bura.Analysis;
using Bura.Approximations;
using Bura.Vectorization;

namespace Bura.Functions;

/// <summary>
/// The function 1/(A^α + W A^P), for exponents at most 1 apart. With s the smaller exponent and d their distance, it is
/// a multiple of A^−s/(A^d + b): a power and a solve with a reaction in one chain, whose relative errors compound.
/// </summary>
internal sealed class PowerSum(AnalysedOperator a, double alpha, double weight, double exponent)
{
    /// <summary>The largest distance between the exponents: 1, and what rounding makes of 64.1 − 63.1.</summary>
    public const double MaxDistance = 1 + 2e-14;

    // Each of the two factors gets this share of the tolerance, and the solves have the rest.
    private const double FactorShare = 0.35;

    // Of inverting the weight, twice, and of multiplying the scales together.
    private const int OwnRoundings = (2 * ScaledNumber.PowerRoundings) + 4;

    /// <summary>Plans to a tolerance. If rounding forbids it, the plan promises the best that it can.</summary>
    public FunctionPlan Within(ApproximationFamilies families, double tolerance)
    {
        var (smaller, larger) = (Math.Min(alpha, exponent), Math.Max(alpha, exponent));
        double distance = Math.Min(larger - smaller, 1);
        double leading = exponent > alpha ? weight : 1;
        double reaction = exponent > alpha ? 1 / weight : weight;
        RequireBothToCount(reaction, distance);

        var power = new ShiftedPower(a, smaller, 0).Within(families, FactorShare * tolerance).Description;
        var rest = new ShiftedPower(a, distance, reaction).Within(families, FactorShare * tolerance).Description;
        var inverse = ScaledNumber.Power(leading, -1);
        double factorsError = ChainAccuracy.Compound(power.RelativeError, rest.RelativeError);
        var description = new FunctionDescription
        {
            Logarithm = Logarithm,
            AtZero = AtZero(smaller),
            Unit = a.Spectrum.Low,
            Scale = power.Scale * rest.Scale * inverse,
            Products = power.Products,
            Steps = [.. rest.Steps, .. power.Steps],
            RelativeError = ChainAccuracy.Compound(factorsError, OwnError(larger, smaller, distance)),
            Approximation = rest.Approximation ?? power.Approximation,
        };
        return new FunctionPlan(a, description).Promising(tolerance);
    }

    private ScaledNumber? AtZero(double smaller) => smaller switch
    {
        < 0 => default(ScaledNumber),
        0 => ScaledNumber.Power((alpha == 0 ? 1 : 0) + (exponent == 0 ? weight : 0), -1),
        _ => null,
    };

    private double Logarithm(double eigenvalue)
    {
        double first = alpha * Math.Log(eigenvalue);
        double second = Math.Log(weight) + (exponent * Math.Log(eigenvalue));
        return -Math.Max(first, second) - Math.Log(1 + Math.Exp(-Math.Abs(first - second)));
    }

    // An exponent that is off by δ changes a power by the share δ |ln λ|.
    private double OwnError(double larger, double smaller, double distance)
    {
        var lost = default(TwofoldSum);
        lost.Add(larger);
        lost.Add(-smaller);
        lost.Add(-distance);
        double logarithm = Math.Max(Math.Abs(Math.Log(a.Spectrum.Low)), Math.Abs(Math.Log(a.Spectrum.High)));
        return (OwnRoundings * Rounding.Unit) + (2 * (Math.Abs(lost.Value) + lost.ErrorBound) * logarithm);
    }

    private void RequireBothToCount(double reaction, double distance)
    {
        if (!(reaction * Math.Pow(a.Spectrum.Low, -distance) <= Reaction.MaxQ))
        {
            throw InvalidInputException.Because(
                InputFault.BeyondDoubles,
                $"With the weight {weight}, the lower power is over 1e100 times the higher.",
                "Solve with the lower power alone.");
        }
    }
}
