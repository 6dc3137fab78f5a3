using Bura.Analysis;
using Bura.NullSpaces;
using Bura.Shifted;
using Bura.Vectorization;

namespace Bura.Functions;

/// <summary>
/// Brings vectors to a size at which no sum of squares leaves the range, and frees them of the null space.
/// </summary>
internal sealed class ChainInput(AnalysedOperator a)
{
    // Within this many binary digits of its ideal size, a vector is left as it is.
    private const int OrdinaryExponent = 64;

    // A mean above this share of the rest was put there by the user and not by rounding.
    private const double RealMeanShare = 1e-10;

    // (E7) With a null vector: for scaling the entries, for the mass that turns a load into values, and for the means.
    private const int ScalingErrors = 3;

    private readonly OperatorArithmetic arithmetic = a.Arithmetic;
    private readonly MeanProjector? projector = a.Modes is null ? null : new MeanProjector(a.Modes);

    // Lanes square both a load over the mass and a load times it, so loads are best near 1. Their norm is then this.
    private readonly int idealExponent = -Math.ILogB(a.Arithmetic.LargestMass) / 2;

    private readonly bool hasOrdinaryMass = !a.Arithmetic.IsTrueAnywhere(
        Array.Exists(a.Arithmetic.MassDiagonal, mass => Math.Abs(Math.ILogB(mass)) > OrdinaryExponent));

    /// <summary>Whether some input has had a mean that is more than rounding.</summary>
    public bool HasSeenMean { get; private set; }

    /// <summary>Whether vectors with these exponents can be used where they lie.</summary>
    public bool CanSkip(ReadOnlySpan<int> exponents) =>
        projector is null && hasOrdinaryMass && !exponents.ContainsAnyExcept(0);

    /// <summary>Copies one right-hand side, scaled and without its means, and opens its budget.</summary>
    /// <param name="input">The user's vector.</param>
    /// <param name="isLoad">Whether it is M times nodal values.</param>
    /// <param name="exponent">The power of two that brings its entries near 1.</param>
    /// <param name="staged">Receives the copy.</param>
    /// <param name="means">Receives the means, over two to that power.</param>
    public ErrorBudget Stage(
        ReadOnlySpan<double> input, bool isLoad, int exponent, Span<double> staged, Span<double> means)
    {
        var budget = new ErrorBudget { Exponent = exponent };
        ScaledNumber.One.TimesTwoTo(-exponent).Multiply(input, staged);
        if (projector is not null)
        {
            a.Scaling?.Enter(staged, isLoad);
            double scalingError = a.Scaling is null
                ? 0
                : ScalingErrors * a.ScalingError * AtLeastNorm(RoughNorm(staged, isLoad), isLoad);

            // The first pass leaves the rounding of the means behind, which may be more than the whole rest.
            var removed = projector.RemoveMeans(staged, isLoad, means);
            var again = projector.RemoveMeans(staged, isLoad);

            // (10) The exact mass gives other means, except to nodal values that are constant.
            double moved = AtLeastNorm(RoughNorm(staged, isLoad), isLoad) + (isLoad ? removed.Norm : 0);
            scalingError += 2 * arithmetic.MassShare * a.Mass.Ratio * moved;
            var found = removed with { Error = removed.Error + scalingError };
            budget.NullPart = (found, ScaledNumber.One.TimesTwoTo(exponent));
            budget.InputError = scalingError + RestRounding(removed, again, RoughNorm(staged, isLoad), isLoad);
            HasSeenMean |= removed.Norm > RealMeanShare * RoughNorm(staged, isLoad);
        }

        if (arithmetic.ExponentOf(staged) is { } size)
        {
            Rescale(ref budget, size, staged, default);
            Rescale(ref budget, Math.ILogB(RoughNorm(staged, isLoad)) - idealExponent, staged, default);
        }

        return budget;
    }

    /// <summary>Brings a vector that a link has shrunk back to the ideal size, with its load if it has one.</summary>
    public void Normalise(ref ErrorBudget budget, Span<double> nodal, Span<double> load)
    {
        int excess = budget.Norm > 0 && double.IsFinite(budget.Norm) ? Math.ILogB(budget.Norm) - idealExponent : 0;
        if (Math.Abs(excess) > 2 * OrdinaryExponent)
        {
            Rescale(ref budget, excess, nodal, load);
        }
    }

    /// <summary>Divides one or two vectors by a power of two, and tells their budget.</summary>
    public static void Rescale(ref ErrorBudget budget, int exponent, Span<double> first, Span<double> second)
    {
        var factor = ScaledNumber.One.TimesTwoTo(-exponent);
        factor.Multiply(first, first);
        factor.Multiply(second, second);
        budget.Rescale(exponent);
    }

    /// <summary>(5) Bounds the error of what two passes of the projector have left.</summary>
    private double RestRounding(RemovedMeans first, RemovedMeans second, double roughNorm, bool isLoad)
    {
        if (roughNorm == 0 && second.Norm == 0)
        {
            return 0;
        }

        double rest = AtLeastNorm(roughNorm, isLoad);
        double entries = MeanProjector.RestRoundings * a.Mass.EntryRounding * ((2 * rest) + second.Norm);
        double rowMassError = (4 * Rounding.Unit * Rounding.Unit) + a.Modes!.RowMassError;
        return entries + second.Error + (isLoad ? rowMassError * a.Mass.Ratio * first.Norm : 0);
    }

    private double AtLeastNorm(double roughNorm, bool isLoad) =>
        Math.Sqrt(isLoad ? 1 / a.Mass.Floor : a.Mass.Ceiling) * roughNorm;

    /// <summary>The norm with the diagonal of M in place of M.</summary>
    private double RoughNorm(ReadOnlySpan<double> x, bool isLoad)
    {
        double squares = 0;
        for (int row = 0; row < x.Length; row++)
        {
            double mass = arithmetic.MassDiagonal[row];
            squares += x[row] * (isLoad ? x[row] / mass : x[row] * mass);
        }

        return Math.Sqrt(arithmetic.Sum(squares));
    }
}
