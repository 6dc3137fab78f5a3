using Bura.Analysis;
using Bura.Vectorization;

namespace Bura.Problems;

/// <summary>
/// (E5), (E6) The past of a solution with a Caputo derivative, in a fixed number of vectors. With s^−β as a sum of
/// simple fractions, each vector obeys an ordinary equation, and a stage of either scheme is an ordinary stage that
/// starts from a weighted sum of them. Their errors are measured in the norm in which no step enlarges them.
/// </summary>
internal sealed class CaputoMemory
{
    // The approximation holds from 100/Δt down over fourteen decades, which is 1e-4/T for a hundred million steps.
    private const double Delta = 1e-14;
    private const double HighestFrequency = 100;

    // A scheme meets it off the real axis, where only about half of these digits are left.
    private const double KernelError = 1e-13;

    // Of the coefficients of one vector's update, and of its three products and two sums.
    private const int UpdateRoundings = 12;

    private readonly AnalysedOperator a;
    private readonly double extrapolation;

    // A stage keeps so much of each vector, and adds so much of its change to the state.
    private readonly double[] kept;
    private readonly double[] added;
    private readonly double[][] vectors;
    private readonly double[] origin;
    private readonly double[] last;
    private readonly double[] history;
    private readonly double[] firstChange;
    private readonly double[] scaled;
    private readonly double[] scratch;

    // Σ kept·added, at most 1. Its root is the gain between a vector and the memory, either way.
    private readonly double coupling;

    // The error of a vector in which every entry has underflowed in each of the memory's terms.
    private readonly double underflow;
    private double originNorm;
    private double size;
    private double error;
    private (double Norm, double Error) first;
    private double historyError;

    /// <param name="a">The operator.</param>
    /// <param name="families">The approximations.</param>
    /// <param name="order">β, between 0 and 1.</param>
    /// <param name="stageShare">The length of a stage over that of a step.</param>
    /// <param name="extrapolation">How far beyond the first stage the second starts, or 0 if there is one only.</param>
    public CaputoMemory(
        AnalysedOperator a, ApproximationFamilies families, double order, double stageShare, double extrapolation)
    {
        (this.a, this.extrapolation) = (a, extrapolation);
        var kernel = families.Closest(order, Delta, KernelError);
        double frequency = 1 / (stageShare * HighestFrequency * Delta);
        kept = Array.ConvertAll(kernel.Shifts.ToArray(), shift => frequency / (frequency + shift));
        added = new double[kept.Length];
        Vectors.Multiply(kernel.Weights, kept, added);

        // The proof needs these to add up to at most 1, rounding included.
        double total = (kernel.Constant * frequency) + added.Sum();
        Vectors.Scale(1 / (total * (1 + Rounding.Of(2 * kept.Length))), added, added);
        coupling = Vectors.Dot(kept, added);

        int n = a.Arithmetic.Size;
        vectors = Array.ConvertAll(kept, _ => new double[n]);
        (origin, last, history) = (new double[n], new double[n], new double[n]);
        (firstChange, scaled, scratch) = (new double[n], new double[n], new double[n]);
        double weights = Math.Sqrt(kept.Zip(added, (keep, add) => add > 0 ? keep / add : 0).Sum());
        underflow = double.Epsilon * Math.Ceiling(UpdateRoundings * (kept.Length + weights) * a.NormOfOnes);
    }

    private double Gain => Math.Sqrt(coupling);

    // The most by which the start of a second stage exceeds the memory at the start of the step.
    private double Overshoot => Math.Max(1, extrapolation - 1);

    /// <summary>Takes the initial state, or makes sure that the state is the one that the last step gave.</summary>
    public void Begin(ReadOnlySpan<double> state, bool isFirstStep)
    {
        if (isFirstStep)
        {
            state.CopyTo(origin);
            originNorm = Norm(origin);
            return;
        }

        a.Arithmetic.Agree(state.SequenceEqual(last) ? null : new InvalidInputException(
            InputFault.BadSetting,
            "The state was changed between two steps, but a fractional time derivative remembers the whole past. "
            + "Pass it as the last step left it, or make a new stepper to start again."));
    }

    /// <summary>The vector that the first stage starts from.</summary>
    public ReadOnlySpan<double> FirstHistory()
    {
        first = default;
        return History(0);
    }

    /// <summary>The vector that the second stage starts from, given the first's result and what that added.</summary>
    public ReadOnlySpan<double> SecondHistory(ReadOnlySpan<double> stage, double stageError)
    {
        first = Change(stage, stageError, firstChange);
        return History(extrapolation);
    }

    /// <summary>Takes the step's result into the memory. Nothing before this call has changed it.</summary>
    /// <returns>A bound on the whole error of that result.</returns>
    public double Commit(ReadOnlySpan<double> stage, double stageError)
    {
        double inherited = (Overshoot * Gain * error) + (extrapolation * coupling * first.Error);
        double stateError = inherited + historyError + stageError;
        var change = Change(stage, stageError, history);
        for (int j = 0; j < vectors.Length; j++)
        {
            Vectors.Combine(KeptAfter(j, extrapolation), vectors[j], added[j], history, vectors[j]);
            if (extrapolation > 0)
            {
                Vectors.Combine(1, vectors[j], extrapolation * kept[j] * added[j], firstChange, vectors[j]);
            }
        }

        size += Gain * ((extrapolation * first.Norm) + change.Norm);
        error += (Gain * ((extrapolation * first.Error) + change.Error)) + RoundingOf(size, UpdateRoundings);
        stage.CopyTo(last);
        return stateError;
    }

    private double KeptAfter(int j, double beyond) => kept[j] * (1 - (beyond * (1 - kept[j])));

    private ReadOnlySpan<double> History(double beyond)
    {
        Vectors.Combine(1, origin, beyond * coupling, firstChange, history);
        for (int j = 0; j < vectors.Length; j++)
        {
            Vectors.Combine(1, history, KeptAfter(j, beyond), vectors[j], history);
        }

        double magnitude = originNorm + (Overshoot * Gain * size) + (2 * beyond * first.Norm);
        historyError = RoundingOf(magnitude, vectors.Length + UpdateRoundings);
        return history;
    }

    private (double Norm, double Error) Change(ReadOnlySpan<double> stage, double stageError, Span<double> change)
    {
        Vectors.Combine(1, stage, -1, history, change);
        double norm = Norm(change);
        return (norm, stageError + historyError + RoundingOf(norm, 1));
    }

    private double RoundingOf(double norm, int roundings) =>
        norm == 0 ? 0 : (roundings * a.Mass.EntryRounding * norm) + underflow;

    private double Norm(ReadOnlySpan<double> x) => VectorChecks.Norm(a, x, scaled, scratch);
}
