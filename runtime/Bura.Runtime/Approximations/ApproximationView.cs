namespace Bura;

/// <summary>
/// A <see cref="RationalApproximation"/> over memory that it does not own, for code that must not touch the heap.
/// Every typed constant has one, as <c>View</c>.
/// </summary>
public readonly ref struct ApproximationView
{
    /// <summary>
    /// Wraps r(t) = constant + Σ weights[j]/(1/t + shifts[j]), which approximates t^α/(1 + q t^α) on [δ, 1].
    /// </summary>
    /// <param name="alpha">α, between 0 and 1.</param>
    /// <param name="q">q, zero or more.</param>
    /// <param name="delta">δ, from 0 to below 1.</param>
    /// <param name="measure">How <paramref name="error"/> is measured.</param>
    /// <param name="error">A true bound on the error over [δ, 1]. It is taken on trust.</param>
    /// <param name="constant">r(0), zero or more.</param>
    /// <param name="shifts">Positive and ascending.</param>
    /// <param name="weights">Positive, one for each shift.</param>
    /// <exception cref="InvalidInputException">A value is outside its range.</exception>
    public ApproximationView(
        double alpha,
        double q,
        double delta,
        ErrorMeasure measure,
        double error,
        double constant,
        ReadOnlySpan<double> shifts,
        ReadOnlySpan<double> weights)
    {
        // Plain messages keep number formatting out of the smallest Native AOT programs.
        Require(alpha is > 0 and < 1, "An approximation's alpha must lie between 0 and 1.");
        Require(q is >= 0 and <= double.MaxValue, "An approximation's q must be finite and not negative.");
        Require(delta is >= 0 and < 1, "An approximation's delta must be at least 0 and below 1.");
        Require(
            measure is ErrorMeasure.Absolute || (measure is ErrorMeasure.Relative && delta > 0),
            "The measure must be absolute, or relative with a positive delta.");
        Require(error is >= 0 and <= double.MaxValue, "An approximation's error must be finite and not negative.");
        Require(
            constant is >= 0 and <= double.MaxValue, "An approximation's constant must be finite and not negative.");
        Require(
            shifts.Length > 0 && shifts.Length == weights.Length,
            "An approximation needs at least one shift, and one weight for each.");
        for (int j = 0; j < shifts.Length; j++)
        {
            double previous = j == 0 ? 0 : shifts[j - 1];
            Require(
                shifts[j] > previous && shifts[j] <= double.MaxValue,
                "An approximation's shifts must be finite, positive and ascending.");
            Require(
                weights[j] is > 0 and <= double.MaxValue, "An approximation's weights must be finite and positive.");
        }

        Alpha = alpha;
        Q = q;
        Delta = delta;
        Measure = measure;
        Error = error;
        Constant = constant;
        Shifts = shifts;
        Weights = weights;
    }

    /// <inheritdoc cref="RationalApproximation.Alpha"/>
    public double Alpha { get; }

    /// <inheritdoc cref="RationalApproximation.Q"/>
    public double Q { get; }

    /// <inheritdoc cref="RationalApproximation.Delta"/>
    public double Delta { get; }

    /// <inheritdoc cref="RationalApproximation.Measure"/>
    public ErrorMeasure Measure { get; }

    /// <inheritdoc cref="RationalApproximation.Error"/>
    public double Error { get; }

    /// <inheritdoc cref="RationalApproximation.Constant"/>
    public double Constant { get; }

    /// <inheritdoc cref="RationalApproximation.Shifts"/>
    public ReadOnlySpan<double> Shifts { get; }

    /// <inheritdoc cref="RationalApproximation.Weights"/>
    public ReadOnlySpan<double> Weights { get; }

    /// <inheritdoc cref="RationalApproximation.Degree"/>
    public int Degree => Shifts.Length;

    /// <inheritdoc cref="RationalApproximation.Evaluate"/>
    public double Evaluate(double t)
    {
        double sum = Constant;
        for (int j = Shifts.Length - 1; j >= 0; j--)
        {
            sum += Weights[j] * t / (1 + (Shifts[j] * t));
        }

        return sum;
    }

    private static void Require(bool condition, string message) =>
        InvalidInputException.Require(condition, InputFault.BadSetting, message);
}
