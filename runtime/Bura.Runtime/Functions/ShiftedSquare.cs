using System.Numerics;
using Bura.Analysis;
using Bura.Vectorization;

namespace Bura.Functions;

/// <summary>
/// The function 1/(A^α + b) for α from 1 to 2, which is no sum of solves with positive shifts. With μ = ξ^(α/2) it is
/// λ^−α/(μ² + q). Two solves give 1/(μ + c)² for c near √q, and a series gives the rest, (μ + c)²/(μ² + q). That
/// varies by a factor of about 2, so the series' absolute error is a relative one too.
/// </summary>
internal sealed class ShiftedSquare(AnalysedOperator a, double alpha, double reaction, double q)
{
    public const double MaxExponent = 2;

    // The shares of the tolerance for the dropped terms, and for the approximation's effect on the series.
    private const double TailShare = 1.0 / 8;
    private const double ApproximationShare = 1.0 / 8;

    // Each of the two solves adds the approximation's error once more.
    private const double StepShare = 1.0 / 16;

    // Of q and its root, of the two fractions' parts, and of the scale.
    private const int OwnRoundings = 40;

    /// <summary>Plans to a tolerance. If rounding forbids it, the plan promises the best that it can.</summary>
    public FunctionPlan Within(ApproximationFamilies families, double tolerance)
    {
        var variable = SeriesVariable.For(a, alpha).WithShiftNear(Math.Sqrt(q));

        // The rest is scaled to 1 at μ = 1. It has a single peak, so its least value is at an end.
        var (shift, top) = (variable.Shift, variable.Top);
        double atOne = (1 + shift) * (1 + shift) / (1 + q);
        double least = Math.Min(1, (top + shift) * (top + shift) / ((top * top) + q) / atOne);
        var series = SeriesOfRest(variable).Cut(TailShare * tolerance * least);

        double forSeries = variable.ErrorFor(series.ArgumentErrorFor(ApproximationShare * tolerance * least));
        var root = variable.Plan(a, families, Math.Min(forSeries, StepShare * tolerance));
        double argumentError = variable.ArgumentError(root.Accuracy.Relative);
        double seriesError = series.ErrorWith(argumentError);
        double stepError = root.Description.RelativeError;
        double ownError = ChainAccuracy.Compound(seriesError / least, OwnRoundings * Rounding.Unit);
        var description = root.Description with
        {
            Logarithm = eigenvalue => -Math.Log(Math.Pow(eigenvalue, alpha) + reaction),
            AtZero = ScaledNumber.Power(reaction, -1),
            Scale = ScaledNumber.Power(a.Spectrum.Low, -alpha) * ScaledNumber.Of(atOne),
            Steps = [root.Description.Steps[0], root.Description.Steps[0]],
            Closing = new ClosingSeries(series, variable, argumentError, Math.Max(0, least - seriesError)),
            RelativeError = ChainAccuracy.Compound(ChainAccuracy.Compound(stepError, stepError), ownError),
        };
        return new FunctionPlan(a, description).Promising(tolerance);
    }

    private ChebyshevSeries SeriesOfRest(SeriesVariable variable)
    {
        var numerator = (1.0, (variable.Top + variable.Shift) / (1 + variable.Shift));
        SimpleFraction Factor(double root) =>
            new(variable, numerator, (new Complex(1, root), new Complex(variable.Top, root)));
        var sum = new FractionSum();
        sum.Add(1 + q, Factor(Math.Sqrt(q)), Factor(-Math.Sqrt(q)), OwnRoundings);
        return sum.ToSeries(0);
    }
}
