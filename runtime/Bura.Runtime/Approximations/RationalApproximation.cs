using Bura.Approximations;

namespace Bura;

/// <summary>
/// r(t) = Constant + Σ Weights[j]/(1/t + Shifts[j]), an approximation of t^α/(1 + q t^α) on [δ, 1].
/// Immutable. Every typed constant has one, as <c>Approximation</c>.
/// </summary>
public sealed class RationalApproximation
{
    private readonly double[] shifts;
    private readonly double[] weights;

    /// <summary>Copies an approximation to the heap.</summary>
    public RationalApproximation(ApproximationView view)
    {
        if (view.Degree == 0)
        {
            throw new InvalidInputException(
                InputFault.BadSetting, "The view is empty. Pass a typed constant's View, or construct one.");
        }

        Alpha = view.Alpha;
        Q = view.Q;
        Delta = view.Delta;
        Measure = view.Measure;
        Error = view.Error;
        Constant = view.Constant;
        shifts = view.Shifts.ToArray();
        weights = view.Weights.ToArray();
    }

    /// <summary>The exponent α.</summary>
    public double Alpha { get; }

    /// <summary>The scaled reaction q.</summary>
    public double Q { get; }

    /// <summary>The lower end δ of the interval on which <see cref="Error"/> holds.</summary>
    public double Delta { get; }

    /// <summary>Whether <see cref="Error"/> is absolute or relative.</summary>
    public ErrorMeasure Measure { get; }

    /// <summary>A true bound on the error over [δ, 1].</summary>
    public double Error { get; }

    /// <summary>The value r(0).</summary>
    public double Constant { get; }

    /// <summary>The shifts, positive and ascending.</summary>
    public ReadOnlySpan<double> Shifts => shifts;

    /// <summary>The weights, positive, one for each shift.</summary>
    public ReadOnlySpan<double> Weights => weights;

    /// <summary>The degree k, which is the number of shifted solves.</summary>
    public int Degree => shifts.Length;

    /// <summary>The same approximation, without a copy.</summary>
    public ApproximationView View => new(Alpha, Q, Delta, Measure, Error, Constant, shifts, weights);

    /// <summary>Evaluates r(t) for t ≥ 0, in the form where nothing cancels.</summary>
    public double Evaluate(double t) => View.Evaluate(t);

    /// <summary>
    /// The approximation r/(1 + (q − Q) r) of t^α/(1 + q t^α): the paper's 0-URA when <see cref="Q"/> is 0, and
    /// otherwise its 1-URA. Its error is no larger than this one's, up to rounding.
    /// </summary>
    /// <exception cref="InvalidInputException">
    /// <paramref name="q"/> is below <see cref="Q"/>, or above 1e100.
    /// </exception>
    public RationalApproximation WithQ(double q) => Reaction.Raise(this, q);
}
