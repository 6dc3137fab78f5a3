using Bura.Analysis;
using Bura.NullSpaces;
using Bura.Vectorization;

namespace Bura.Functions;

/// <summary>
/// How a described function is applied to one operator: as a chain of links, first products and then rational steps,
/// each scaled by a power of two to a gain near 1. It also shares a tolerance out between the chain and the solves.
/// </summary>
internal sealed record FunctionPlan
{
    public const double MinTolerance = 1e-12;

    // With a null space, no shift is below this many errors of its eigenvalues: every solver can work there.
    private const double LeastShiftFactor = 64;

    // The solves get this share of what the chain leaves of a tolerance. The rest is for the other rounding.
    private const double SolveShare = 0.8;

    // An approximation must leave the solves this share of a tolerance, and this many times a step's own rounding.
    private const double LeastSolveShare = 0.01;
    private const double RoundingReserve = 6;

    // And this many times the error of assembly, which also acts on a step's load and on its means.
    private const double AssemblyReserve = 4;

    // Terms of second order in that error stay below this factor.
    private const double SecondOrder = 1.05;

    // A product with M is formed in twice the precision once its rounding is within this factor of the tolerance.
    private const double AccurateMassFrom = 1e4;

    // (E7) A link feels the scaling for a null vector in its matrix, its load and two projections. A step whose terms
    // are split feels it three times over.
    private const int ScalingErrors = 12;

    // Of multiplying the scale together, and the result by it.
    private const int ScaleRoundings = (2 * ScaledNumber.PowerRoundings) + 2;

    /// <summary>Plans the chain. One of the two methods that set a goal must follow.</summary>
    public FunctionPlan(AnalysedOperator a, FunctionDescription description)
    {
        if (!description.HoldsOn(a.Spectrum))
        {
            throw new InvalidOperationException("A function's chain is further from it than its description states.");
        }

        (Operator, Description, Warnings) = (a, description, description.Warnings);
        LeastShift = LeastShiftFactor * (a.Modes?.NullEigenvalueError ?? 0);
        ProductExponent = Math.ILogB(a.Spectrum.High) + 1;
        (Steps, int stepExponents) = Normalised(description, a.Spectrum.Low);
        var chainUnit = ScaledNumber.Power(description.Unit, -Products)
            .TimesTwoTo((Products * ProductExponent) + stepExponents);
        Scale = description.Scale * chainUnit;

        List<Func<double, double>> links = [];
        double ownError = ScaleRoundings * Rounding.Unit;
        int productExponent = ProductExponent;
        for (int product = 0; product < Products; product++)
        {
            links.Add(eigenvalue => Math.ScaleB(eigenvalue, -productExponent));
        }

        foreach (var step in Steps)
        {
            links.Add(step.At);
            ownError = ChainAccuracy.Compound(ownError, step.SplitError(LeastShift, a.Spectrum.Low));
            StepRounding = Math.Max(StepRounding, step.Roundings(LeastShift) * a.Mass.EntryRounding);
        }

        Gains = new ChainGains(links, a.Spectrum, description.Closing);
        Accuracy = AccuracyOf(description, chainUnit, ownError);
    }

    public AnalysedOperator Operator { get; }

    public FunctionDescription Description { get; }

    public int Products => Description.Products;

    /// <summary>Each product is with A over two to this power.</summary>
    public int ProductExponent { get; }

    /// <summary>The rational steps, as functions of A itself.</summary>
    public RationalStep[] Steps { get; }

    /// <summary>The last step is the description's over two to this power.</summary>
    public int LastStepExponent => ExponentOf(Description.Steps[^1], Description, Operator.Spectrum.Low);

    /// <summary>See <see cref="RationalStep.TermsFrom"/>.</summary>
    public double LeastShift { get; }

    /// <summary>The function is this times the chain.</summary>
    public ScaledNumber Scale { get; }

    public ChainGains Gains { get; }

    public ChainAccuracy Accuracy { get; }

    /// <summary>The relative rounding error of forming one step's weighted sum.</summary>
    public double StepRounding { get; }

    /// <summary>The relative error allowed to the shifted solves.</summary>
    public double SolveTolerance { get; private init; }

    /// <summary>The relative error that every solve is to stay within.</summary>
    public double PromisedError { get; private init; }

    public IReadOnlyList<ResultWarning> Warnings { get; private init; }

    public bool NeedsAccurateMass =>
        SolveTolerance < AccurateMassFrom * Operator.Arithmetic.RowRounding * Operator.Mass.Ratio;

    private double Reserve =>
        ((RoundingReserve * StepRounding) + (AssemblyReserve * Operator.AssemblyError)) * (Products + Steps.Length);

    /// <summary>(3d) Bounds the rounding of a step's result, and of removing its means.</summary>
    public double RoundingOfStep(double norm, RemovedMeans removed)
    {
        double projection = Operator.Modes is null ? 0 : Operator.Mass.EntryRounding;
        return removed.Error + (StepRounding * removed.Norm) + ((StepRounding + projection) * norm);
    }

    /// <summary>(E7) Bounds what the scaling for a null vector adds to a link, as a share of its input.</summary>
    public double ScalingErrorOf(int link)
    {
        double largestValue = link < Products ? 1 : Steps[link - Products].At(Operator.Spectrum.Low);
        return ScalingErrors * Operator.ScalingError * largestValue;
    }

    /// <summary>(10) Bounds what the error of assembly adds to a step's result.</summary>
    /// <param name="step">The step.</param>
    /// <param name="energy">At least the product of its load and its result.</param>
    public double AssemblyErrorOf(int step, double energy) => SecondOrder * Steps[step].Cancellation(LeastShift)
        * Operator.AssemblyError * Math.Sqrt(Steps[step].At(Operator.Spectrum.Low)) * Math.Sqrt(Math.Abs(energy));

    /// <summary>How much larger the description's error could be, and still leave the solves their due.</summary>
    public double SlackWithin(double tolerance)
    {
        double reserve = Math.Max(LeastSolveShare * tolerance, Reserve);
        return (tolerance - ChainAccuracy.Compound(Accuracy.Relative, reserve)) / (1 + tolerance);
    }

    /// <summary>Promises a tolerance, or the best that rounding allows if that is more.</summary>
    public FunctionPlan Promising(double tolerance)
    {
        double promised = Math.Max(tolerance, ChainAccuracy.Compound(Accuracy.Relative, Reserve));
        double left = (promised - Accuracy.Relative) / (1 + promised) / (1 + promised);
        FormattableString miss = $"cannot reach the tolerance {tolerance:0.0e+0} for this operator";
        var warning = new ResultWarning(
            WarningCause.ToleranceMissed, $"Double precision {miss}; the bound is {promised:0.0e+0}.");
        return this with
        {
            SolveTolerance = Math.Max((SolveShare * left) - StepRounding - Operator.AssemblyError, Rounding.Unit),
            PromisedError = promised,
            Warnings = promised <= tolerance ? Warnings : [.. Warnings, warning],
        };
    }

    /// <summary>Promises the chain's own error, and that of solves to a given tolerance.</summary>
    public FunctionPlan WithSolvesTo(double tolerance)
    {
        double solves = Math.Max(tolerance, 2 * Reserve);
        return this with
        {
            SolveTolerance = solves,
            PromisedError = ChainAccuracy.Compound(Accuracy.Relative, solves / SolveShare),
        };
    }

    private static int ExponentOf(RationalStep step, FunctionDescription description, double low) =>
        Math.ILogB(step.At(low / description.Unit));

    /// <summary>
    /// The steps in terms of A, each with its largest value between 1 and 2, and the powers taken out.
    /// </summary>
    private static (RationalStep[] Steps, int Exponents) Normalised(FunctionDescription description, double low)
    {
        var given = description.Steps;
        var steps = new RationalStep[given.Length];
        int exponents = 0;
        for (int i = 0; i < steps.Length; i++)
        {
            int exponent = ExponentOf(given[i], description, low);
            int first = Array.IndexOf(given, given[i]);
            steps[i] = first < i ? steps[first] : given[i].Rescaled(description.Unit, exponent);
            exponents += exponent;
        }

        return (steps, exponents);
    }

    private ChainAccuracy AccuracyOf(FunctionDescription description, ScaledNumber chainUnit, double ownError)
    {
        double stated = description.RelativeError;
        double largest = Gains.From(0);
        double absolute = stated < 1 ? stated * largest / (1 - stated) : double.PositiveInfinity;
        absolute = Math.Min(absolute, Math.ScaleB(description.AbsoluteError / chainUnit.Mantissa, -chainUnit.Exponent));
        return new ChainAccuracy(
            ChainAccuracy.Compound(stated, ownError), absolute + (ownError * largest), Gains.Least / (1 + stated));
    }
}
