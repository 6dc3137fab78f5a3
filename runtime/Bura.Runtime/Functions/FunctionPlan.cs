using Bura.Approximations;
using Bura.Operators;
using Bura.Vectorization;

namespace Bura.Functions;

/// <summary>
/// How 1/(A^α + b) is applied: λ^−α times a chain of functions of ξ = A/λ. First come <see cref="Products"/> products with ξ,
/// then <see cref="First"/>, then <see cref="Inversions"/> times <see cref="Inverse"/>. All commute, so the chain keeps the relative
/// error of its one approximation.
/// </summary>
internal sealed record FunctionPlan
{
    public const double MaxExponent = 64;
    public const double MinTolerance = 1e-12;

    private readonly AnalysedOperator a;

    private FunctionPlan(AnalysedOperator a, double alpha, double reaction, RationalStep first, int products = 0, int inversions = 0, double? low = null)
    {
        (this.a, Alpha, Reaction, Products, Inversions) = (a, alpha, reaction, products, inversions);
        Low = low ?? a.Spectrum.Low;
        First = Usable(first);
        Inverse = Usable(RationalStep.Inverse(0));
    }

    public double Alpha { get; }

    public double Reaction { get; }

    /// <summary>λ: the lower spectral bound, or less where an approximation's q demands it.</summary>
    public double Low { get; }

    public int Products { get; }

    public RationalStep First { get; }

    public int Inversions { get; }

    public RationalStep Inverse { get; }

    public RationalApproximation? Approximation { get; private init; }

    /// <summary>Bounds the chain's error in exact arithmetic, relative to the solution.</summary>
    public double RelativeError { get; private init; }

    /// <summary>The same, relative to the right-hand side, and without the factor λ^−α.</summary>
    public double AbsoluteError { get; private init; }

    /// <summary>The relative error allowed to the shifted solves.</summary>
    public double SolveTolerance { get; private init; }

    /// <summary>The relative error that every solve is to stay within.</summary>
    public double Promise { get; private init; }

    public IReadOnlyList<string> Warnings { get; private init; } = [];

    /// <summary>The function's value on the null space. Where it has a pole there, the constants are left out.</summary>
    public double AtZero => Alpha == 0 ? 1 / (1 + Reaction) : Reaction > 0 ? 1 / Reaction : 0;

    /// <summary>The relative rounding error of forming one step's weighted sum, and of its coefficients.</summary>
    public double StepRounding => (First.Shifts.Length + 16) * Rounding.Unit * Math.Sqrt(a.Mass.Ratio);

    public static FunctionPlan For(AnalysedOperator a, RationalApproximation given, double reaction)
    {
        double alpha = given.Alpha, low = a.Spectrum.Low, q = reaction * Math.Pow(low, -alpha);
        if (q < given.Q)
        {
            // Any smaller λ is still a lower bound, and one of them gives exactly this approximation's q.
            low = Math.Min(low, Math.Pow(reaction / given.Q, 1 / alpha));
            if (!(low >= 1e-100))
            {
                throw InvalidInputException.Because(
                    $"This approximation is for q = {given.Q}, that is a reaction near {given.Q * Math.Pow(a.Spectrum.Low, alpha):G4}, not {reaction}. Give that reaction, or use an approximation with q = 0, which serves any.");
            }
        }

        var r = given.WithQ(Math.Max(CheckedQ(q, reaction), given.Q));
        double lowest = low / a.Spectrum.High;
        var error = SpectrumError.Sharpest(r.View, lowest);
        var plan = new FunctionPlan(a, alpha, reaction, RationalStep.Of(r), low: low) { Approximation = r };
        double top = r.Evaluate(1), extra = plan.ChainError(0);

        // No tolerance was asked for, so the solves aim well below the approximation's error, but refine only where rounding would rival it.
        double unrefined = 64 * Rounding.Unit * a.Condition / Math.Sqrt(a.Mass.Floor);
        double solves = Math.Max(Math.Max(error.Absolute / top / 16, Math.Min(unrefined, Math.Min(error.Relative, 1) / 16)), 8 * plan.StepRounding);
        solves = Math.Min(solves, 0.01);
        return plan with
        {
            RelativeError = Compound(error.Relative, extra),
            AbsoluteError = error.Absolute + (extra * top),
            SolveTolerance = solves,
            Promise = Compound(Compound(error.Relative, extra), 1.25 * solves),
            Warnings = lowest >= r.Delta ? [] :
            [
                FormattableString.Invariant(
                    $"The spectrum reaches down to {lowest:0.0e+0} of its top, below the approximation's delta of {r.Delta:0.#e+0}, so the bound allows for an error of {(r.Measure == ErrorMeasure.Absolute ? error.Absolute : error.Relative):0.0e+0} rather than {r.Error:0.0e+0}. A smaller delta avoids this."),
            ],
        };
    }

    /// <summary>The tolerance may be below <see cref="MinTolerance"/>; the plan then promises the best that it can.</summary>
    public static FunctionPlan For(AnalysedOperator a, ApproximationFamilies families, double alpha, double reaction, double tolerance)
    {
        double whole = Math.Round(alpha), q = reaction == 0 ? 0 : CheckedQ(reaction * Math.Pow(a.Spectrum.Low, -alpha), reaction);
        bool isWhole = Math.Abs(alpha - whole) <= 1e-15 * Math.Max(1, Math.Abs(whole));
        if (reaction > 0 && (isWhole ? whole : alpha) is < 0 or > 1)
        {
            throw InvalidInputException.Because(
                $"A reaction or a time step needs an exponent from 0 to 1, not {alpha}: beyond that, 1/(A^α + b) is no sum of solves with positive shifts. Drop the reaction, or use such an exponent.");
        }

        var plan = isWhole ? ForWholeNumber(a, alpha, (int)whole, reaction, q) : ForFraction(a, families, alpha, reaction, q, tolerance);
        double error = Compound(plan.Approximation?.Error ?? 0, plan.ChainError(isWhole ? Math.Abs(alpha - whole) : 0));
        double promise = Math.Max(tolerance, Compound(error, plan.Reserve(0)));
        return plan with
        {
            RelativeError = error,
            AbsoluteError = error * plan.Gain(plan.Products, withFirst: true, plan.Inversions) / (1 - Math.Min(error, 0.5)),
            SolveTolerance = (0.8 * (promise - error) / (1 + promise) / (1 + promise)) - plan.StepRounding,
            Promise = promise,
            Warnings = promise <= tolerance ? [] : [FormattableString.Invariant($"Double precision cannot reach the tolerance {tolerance:0.0e+0} for this operator; the bound is {promise:0.0e+0}.")],
        };
    }

    /// <summary>The most by which the given rest of the chain enlarges a vector. Each is monotone, so an end of the spectrum gives it.</summary>
    public double Gain(int products, bool withFirst, int inversions)
    {
        return Math.Max(At(a.Spectrum.Low / Low), At(a.Spectrum.High / Low));

        double At(double xi) => Math.Pow(xi, products - inversions) * (withFirst ? First.At(xi) : 1);
    }

    /// <summary>The least by which the exact function, without λ^−α, enlarges a vector.</summary>
    public double LeastGain => 1 / (Math.Pow((Alpha > 0 ? a.Spectrum.High : a.Spectrum.Low) / Low, Alpha) + (Reaction == 0 ? 0 : Reaction * Math.Pow(Low, -Alpha)));

    private static double Compound(double x, double y) => x + y + (x * y);

    private static double CheckedQ(double q, double reaction) => q <= Approximations.Reaction.MaxQ
        ? q
        : throw InvalidInputException.Because($"The reaction, or the inverse of the time step, is {reaction}: over 1e100 times the operator. The solution is f divided by it.");

    private static FunctionPlan ForWholeNumber(AnalysedOperator a, double alpha, int whole, double reaction, double q) => whole switch
    {
        1 => new(a, alpha, reaction, RationalStep.Inverse(q)),
        > 1 => new(a, alpha, reaction, RationalStep.Multiple(1), inversions: whole),
        _ => new(a, alpha, reaction, RationalStep.Multiple(1 / (1 + q)), products: -whole),
    };

    private static FunctionPlan ForFraction(AnalysedOperator a, ApproximationFamilies families, double alpha, double reaction, double q, double tolerance)
    {
        if (a.Condition > 1e16)
        {
            throw InvalidInputException.Because(
                $"The spectrum spans a factor of {a.Condition:0.0e+0}, and approximations reach 1e16. Give tighter bounds, or remove penalty entries from the matrix.");
        }

        int floor = (int)Math.Floor(alpha);
        double wanted = tolerance;
        for (int attempt = 0; ; attempt++)
        {
            var r = families.Closest(Math.Min(alpha - floor, Math.BitDecrement(1.0)), Math.Min(1 / a.Condition, 0.1), wanted).WithQ(q);
            var plan = new FunctionPlan(a, alpha, reaction, RationalStep.Of(r), Math.Max(-floor, 0), Math.Max(floor, 0)) { Approximation = r };

            // The least degree for the tolerance may leave the solves too little of it.
            double room = (tolerance - Compound(plan.ChainError(0), plan.Reserve(tolerance))) / (1 + tolerance);
            if (r.Error <= room || room < tolerance / 16 || attempt == 1)
            {
                return plan;
            }

            wanted = Math.Max(room - (2 * plan.StepRounding), tolerance / 32);
        }
    }

    /// <summary>What must be left of a tolerance for the solves and their rounding.</summary>
    private double Reserve(double tolerance) => Math.Max(tolerance / 100, 6 * StepRounding * (1 + Inversions + Products));

    /// <summary>The relative error from an exponent that is slightly off, from the rounding of q and λ^−α, and from a null space.</summary>
    private double ChainError(double exponentError)
    {
        double logSpan = Math.Log(a.Spectrum.High / Low);
        return (exponentError * logSpan) + (Rounding.Unit * (8 + logSpan + Math.Abs(Alpha))) + First.NullSpaceError + (Inversions * Inverse.NullSpaceError);
    }

    private RationalStep Usable(RationalStep step) => a.Modes is null ? step : step.AwayFromZero(a.Modes.Defect / Low);
}
