using Bura.Analysis;
using Bura.Approximations;
using Bura.Vectorization;
using Bura.Wording;

namespace Bura.Functions;

/// <summary>
/// The function 1/(A^α + b). With λ below the spectrum it is λ^−α/(ξ^α + q), where ξ = A/λ and q = b λ^−α. The whole
/// part of α becomes products or plain solves, so the chain keeps the relative error of its one approximation.
/// </summary>
internal sealed class ShiftedPower(AnalysedOperator a, double alpha, double reaction)
{
    public const double MaxExponent = 64;

    // An exponent this close to a whole number, relatively, is taken as that number.
    private const double WholeWithin = 1e-15;

    // The reach of the families, and of the solves unless the lowest modes are the constants of weakly held parts.
    private const double LargestCondition = 1e16;
    private const double LargestWeakCondition = 1e40;
    private const double LargestDelta = 0.1;

    // Of q, and of the reaction where a time step was added to it.
    private const int ReactionRoundings = 8;

    // Without a tolerance the solves aim at this share of the approximation's error, and never above the second.
    private const double SolveShare = 1.0 / 16;
    private const double LoosestSolve = 0.01;

    // What a direct solve reaches without refinement, in roundings times the condition number.
    private const double UnrefinedRoundings = 64;

    // Another digit costs the solves far less than another term does, so the approximation takes most of a tolerance.
    private const double ApproximationShare = 0.8;

    // An approximation is not asked for less than this share of the tolerance: rounding has the rest by then.
    private const double LeastApproximationShare = 1.0 / 32;

    /// <summary>Plans with a given approximation, which fixes α.</summary>
    public FunctionPlan With(RationalApproximation given)
    {
        double unit = UnitFor(given);
        var r = given.WithQ(Math.Max(ScaledReaction(), given.Q));
        double lowest = unit / a.Spectrum.High;
        var error = SpectrumError.Sharpest(r.View, lowest);
        if (!Describe(r, unit, error).HoldsOn(a.Spectrum))
        {
            // An approximation that a user made has understated its error, so only what is measured counts.
            var unstated = new ApproximationView(
                r.Alpha, r.Q, 0, ErrorMeasure.Absolute, double.MaxValue, r.Constant, r.Shifts, r.Weights);
            error = SpectrumError.Sharpest(unstated, lowest);
        }

        // The solves aim well below the approximation's error, but refine only where rounding would rival it.
        double unrefined = UnrefinedRoundings * Rounding.Unit * a.Condition / Math.Sqrt(a.Mass.Floor);
        double affordable = Math.Min(unrefined, SolveShare * Math.Min(error.Relative, 1));
        double solves = Math.Max(SolveShare * error.Absolute / r.Evaluate(1), affordable);
        return new FunctionPlan(a, Describe(r, unit, error)).WithSolvesTo(Math.Min(solves, LoosestSolve));
    }

    /// <summary>Plans to a tolerance. If rounding forbids it, the plan promises the best that it can.</summary>
    public FunctionPlan Within(ApproximationFamilies families, double tolerance)
    {
        double whole = Math.Round(alpha);
        bool isWhole = Math.Abs(alpha - whole) <= WholeWithin * Math.Max(1, Math.Abs(whole));
        double exponent = isWhole ? whole : alpha;
        if (reaction > 0 && exponent is < 0 or > ShiftedSquare.MaxExponent)
        {
            throw InvalidInputException.Because(
                InputFault.BadSetting,
                $"A reaction or a time step needs an exponent from 0 to 2, not {alpha}.",
                "Drop the reaction, or use such an exponent.");
        }

        if (reaction > 0 && exponent > 1)
        {
            return new ShiftedSquare(a, alpha, reaction, ScaledReaction()).Within(families, tolerance);
        }

        return (isWhole ? ForWholeNumber((int)whole) : ForFraction(families, tolerance)).Promising(tolerance);
    }

    private static ResultWarning BelowDelta(RationalApproximation r, double lowest, SpectrumError error)
    {
        double allowed = r.Measure == ErrorMeasure.Absolute ? error.Absolute : error.Relative;
        FormattableString cause = $"The spectrum reaches down to {lowest:0.0e+0} of its top";
        FormattableString delta = $"below the approximation's delta of {r.Delta:0.#e+0}";
        FormattableString effect = $"the bound allows for an error of {allowed:0.0e+0} rather than {r.Error:0.0e+0}";
        return new(WarningCause.SpectrumBelowDelta, $"{cause}, {delta}, so {effect}. A smaller delta avoids this.");
    }

    private FunctionPlan ForWholeNumber(int whole)
    {
        double q = ScaledReaction();
        RationalStep[] steps = whole > 0
            ? [.. Enumerable.Repeat(RationalStep.Inverse(q), whole)]
            : [RationalStep.Multiple(1 / (1 + q))];
        double exponentError = Math.Abs(alpha - whole) * Math.Log(a.Condition);
        return new FunctionPlan(a, Describe(a.Spectrum.Low, Math.Max(-whole, 0), steps, exponentError));
    }

    private FunctionPlan ForFraction(ApproximationFamilies families, double tolerance)
    {
        var assembly = a.Analysis.Request.Assembly;
        double reach = assembly?.WeakPartOf is null ? LargestCondition : LargestWeakCondition;
        if (a.Condition > reach)
        {
            throw InvalidInputException.Because(
                InputFault.BeyondDoubles,
                $"The spectrum spans a factor of {a.Condition:0.0e+0}, and approximations reach {reach:0e0}.",
                assembly?.ExplainWidth() ?? "Remove penalty entries from the matrix, or rescale its rows.");
        }

        // The least degree for the tolerance may leave the solves too little of it.
        var plan = ForFraction(Closest(families, ApproximationShare * tolerance));
        double slack = plan.SlackWithin(tolerance);
        double room = plan.Description.Approximation!.Error + slack - (2 * plan.StepRounding);
        bool isWorthAnother = slack < 0 && room > LeastApproximationShare * tolerance;
        return isWorthAnother ? ForFraction(Closest(families, room)) : plan;
    }

    private RationalApproximation Closest(ApproximationFamilies families, double error)
    {
        double fraction = Math.Min(alpha - Math.Floor(alpha), Math.BitDecrement(1.0));
        double delta = Math.Min(1 / a.Condition, LargestDelta);
        return families.Cheapest(fraction, delta, error, a.Solver.TermsForThePriceOf).WithQ(ScaledReaction());
    }

    private FunctionPlan ForFraction(RationalApproximation r)
    {
        int floor = (int)Math.Floor(alpha);
        RationalStep[] steps = [RationalStep.Of(r), .. Enumerable.Repeat(RationalStep.Inverse(0), Math.Max(floor, 0))];
        var description = Describe(a.Spectrum.Low, Math.Max(-floor, 0), steps, r.Error);
        return new FunctionPlan(a, description with { Approximation = r });
    }

    private FunctionDescription Describe(RationalApproximation r, double unit, SpectrumError error)
    {
        double lowest = unit / a.Spectrum.High;
        return Describe(unit, 0, [RationalStep.Of(r)], error.Relative) with
        {
            AbsoluteError = error.Absolute + (OwnRounding(unit) * (r.Evaluate(1) + error.Absolute)),
            Approximation = r,
            Warnings = lowest >= r.Delta ? [] : [BelowDelta(r, lowest, error)],
        };
    }

    private FunctionDescription Describe(double unit, int products, RationalStep[] steps, double error) => new()
    {
        Logarithm = eigenvalue =>
            reaction == 0 ? -alpha * Math.Log(eigenvalue) : -Math.Log(Math.Pow(eigenvalue, alpha) + reaction),
        AtZero = AtZero(),
        Unit = unit,
        Scale = ScaledNumber.Power(unit, -alpha),
        Products = products,
        Steps = steps,
        RelativeError = ChainAccuracy.Compound(error, OwnRounding(unit)),
    };

    private ScaledNumber? AtZero() => (alpha, reaction) switch
    {
        (0, _) => ScaledNumber.Power(1 + reaction, -1),
        (_, > 0) => ScaledNumber.Power(reaction, -1),
        _ => alpha < 0 ? default(ScaledNumber) : null,
    };

    /// <summary>The relative error from rounding q, and from rounding the fractional part of α.</summary>
    private double OwnRounding(double unit)
    {
        // A lowered unit is a power by 1/α, and the rounding of that exponent shows in q.
        double lowering = unit < a.Spectrum.Low ? Math.Abs(Math.Log(unit)) : 0;
        return Rounding.Unit * (ReactionRoundings + lowering + Math.Log(a.Spectrum.High / unit));
    }

    private double ScaledReaction()
    {
        double q = reaction == 0 ? 0 : reaction * Math.Pow(a.Spectrum.Low, -alpha);
        return q <= Reaction.MaxQ
            ? q
            : throw InvalidInputException.Because(
                InputFault.BeyondDoubles,
                $"The reaction, or the inverse of the time step, is {reaction}: over 1e100 times the operator.",
                "The solution is f divided by it.");
    }

    /// <summary>
    /// Any smaller λ is still below the spectrum, and one of them gives exactly the approximation's q.
    /// </summary>
    private double UnitFor(RationalApproximation given)
    {
        double low = a.Spectrum.Low;
        double unit = ScaledReaction() < given.Q ? Math.Min(low, Math.Pow(reaction / given.Q, 1 / alpha)) : low;
        double ownReaction = given.Q * Math.Pow(low, alpha);
        return unit == low || Refusals.IsInRange(unit)
            ? unit
            : throw InvalidInputException.Because(
                InputFault.BadSetting,
                $"This approximation is for q = {given.Q}, that is a reaction near {ownReaction:G4}, not {reaction}.",
                "Give that reaction, or use an approximation with q = 0, which serves any.");
    }
}
