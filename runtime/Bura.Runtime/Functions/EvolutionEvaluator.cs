using Bura.Analysis;
using Bura.MassSolving;
using Bura.Memory;
using Bura.NullSpaces;
using Bura.Vectorization;

namespace Bura.Functions;

/// <summary>
/// Applies an evolution's series: one recurrence for each of its two inputs, whose vectors all the times share. It
/// allocates nothing once built. For one thread.
/// </summary>
internal sealed class EvolutionEvaluator : IDisposable
{
    // Each input's dropped terms get this share of the tolerance, and its solves this share of the aim.
    private const double TailShare = 0.2;
    private const double SolveShare = 0.25;

    // An estimated spectrum is put to the test of so many steps, even if the series need none.
    private const int StepsToTestAnEstimate = 8;

    // Of a mean's factor, of multiplying by it, and of adding the two inputs' means.
    private const int MeanRoundings = 4;

    // A series' whole error is charged to the budget, so nothing is known of it relative to the function.
    private static readonly ChainAccuracy AllCharged = new(double.PositiveInfinity, 0, 0);

    private readonly AnalysedOperator a;
    private readonly PreparedSteps sums;
    private readonly ChebyshevRecurrence recurrence;
    private readonly ChainInput staging;
    private readonly ChainOutput output;
    private readonly MassSolver massSolver;
    private readonly EvolutionInput initial;
    private readonly EvolutionInput source;
    private readonly ErrorBudget[] budgets;
    private readonly bool[] isOpen;
    private readonly double[] scratch;
    private readonly double[] means;

    /// <summary>Takes over the prepared step.</summary>
    public EvolutionEvaluator(EvolutionPlan plan, PreparedSteps sums)
    {
        (this.sums, a) = (sums, plan.Step.Operator);
        recurrence = new(plan.Step, sums, plan.Variable, plan.Variable.ArgumentError(plan.Step.Accuracy.Relative));
        (staging, output, massSolver) = (new(a), new(a), a.Solver.NewMassSolver(a.Mass));
        (initial, source) = (new(a, plan.Initial), new(a, plan.Source));
        (budgets, isOpen) = (new ErrorBudget[plan.Problem.Times.Length], new bool[plan.Problem.Times.Length]);
        scratch = HugePages.Uninitialized<double>(a.Arithmetic.Size);
        means = new double[a.Modes?.Count ?? 0];
    }

    public IReadOnlyList<ResultWarning> Warnings => sums.Warnings;

    /// <summary>Takes the initial state, with the power of two that makes it ordinary, or null for zero.</summary>
    public void SetInitial(ReadOnlySpan<double> values, int? exponent) =>
        initial.Stage(staging, values, exponent, null, scratch);

    /// <summary>Takes the source likewise.</summary>
    public void SetSource(ReadOnlySpan<double> values, int? exponent, bool isLoad) =>
        source.Stage(staging, values, exponent, isLoad ? massSolver : null, scratch);

    /// <param name="states">Receives the state at each time.</param>
    /// <param name="reports">Receives their bounds.</param>
    /// <param name="tolerance">A series stops once its tail is well within this share of the state.</param>
    /// <param name="aim">For the solves, as a share of the most that an input can become.</param>
    /// <returns>The number of solves.</returns>
    public int Apply(Span<double> states, Span<SolveReport> reports, double tolerance, double aim)
    {
        states.Clear();
        for (int time = 0; time < budgets.Length; time++)
        {
            int unit = LargerExponent(initial.RestFactor(time), source.RestFactor(time));
            budgets[time] = new ErrorBudget { Exponent = unit, NullPart = FindMeans(time) };
        }

        // The source is first, because its part lasts, and a decayed part needs few terms beside it.
        int solves = AddSeries(source, states, tolerance, aim) + AddSeries(initial, states, tolerance, aim);
        for (int time = 0; time < budgets.Length; time++)
        {
            var state = StateAt(states, time);
            budgets[time].Norm = a.Arithmetic.Norm(state, scratch);
            FindMeans(time);
            reports[time] = output.Finish(budgets[time], AllCharged, ScaledNumber.One, state, means);
        }

        return solves;
    }

    public void Dispose() => sums.Dispose();

    private static int LargerExponent(ScaledNumber x, ScaledNumber y) =>
        x.Mantissa == 0 || (y.Mantissa != 0 && y.Exponent > x.Exponent) ? y.Exponent : x.Exponent;

    private Span<double> StateAt(Span<double> states, int time) => states.Slice(time * scratch.Length, scratch.Length);

    private double WeightOf(EvolutionInput input, int time) =>
        input.RestFactor(time).InUnitsOfTwoTo(budgets[time].Exponent);

    /// <summary>Leaves the means of the state at a time in their buffer, and returns their size and unit.</summary>
    private (RemovedMeans, ScaledNumber) FindMeans(int time)
    {
        if (a.Modes is null)
        {
            return default;
        }

        Array.Clear(means);
        int unit = LargerExponent(initial.MeanFactor(time), source.MeanFactor(time));
        double error = AddMeans(initial, time, unit) + AddMeans(source, time, unit);
        double norm = Math.Sqrt(Vectors.SquareSum(means, a.Modes.ComponentMass));
        return (new RemovedMeans(norm, error), ScaledNumber.One.TimesTwoTo(unit));
    }

    private double AddMeans(EvolutionInput input, int time, int unit)
    {
        double weight = input.MeanFactor(time).InUnitsOfTwoTo(unit);
        var (value, given) = (input.AtZero(time), input.Budget.NullPart.Means);
        Vectors.Combine(1, means, weight * value[0], input.Means, means);
        double valueError = value.Error + (MeanRoundings * Rounding.Unit * value.Size);
        return weight * ((valueError * (given.Norm + given.Error)) + (value.Size * given.Error));
    }

    private int AddSeries(EvolutionInput input, Span<double> states, double tolerance, double aim)
    {
        if (!input.HasRest)
        {
            return 0;
        }

        Array.Fill(isOpen, true);
        recurrence.Start(input.Rest);
        int leastSteps = a.Spectrum.IsProved ? 0 : StepsToTestAnEstimate;
        while (true)
        {
            double allowed = double.PositiveInfinity;
            for (int time = 0; time < isOpen.Length; time++)
            {
                isOpen[time] = isOpen[time] && AddTerm(input, time, StateAt(states, time), tolerance);
                allowed = isOpen[time] ? Math.Min(allowed, AllowedStepError(input.SeriesAt(time), aim)) : allowed;
            }

            if (Array.IndexOf(isOpen, true) < 0 && recurrence.Index >= leastSteps)
            {
                return recurrence.Index;
            }

            recurrence.Advance(allowed);
        }
    }

    // Every step gets the same share of the aim, so the later ones, which count for less, can be loose.
    private double AllowedStepError(ChebyshevSeries series, double aim)
    {
        int steps = 1 + series.DegreeFor(aim * series.Size);
        return SolveShare * aim * series.Size / (steps * series.GainAfter(recurrence.Index));
    }

    /// <returns>Whether the series needs another term.</returns>
    private bool AddTerm(EvolutionInput input, int time, Span<double> state, double tolerance)
    {
        ref var budget = ref budgets[time];
        var series = input.SeriesAt(time);
        double weight = WeightOf(input, time);
        recurrence.AddTerm(series, weight, state, ref budget);

        // The budget's norm is an upper bound between measurements, so it tells when one is worth making.
        double tail = weight * series.TailAfter(recurrence.Index) * input.Budget.InputNorm;
        if (tail > 0 && tail <= TailShare * tolerance * budget.NormWithMeans)
        {
            budget.Norm = a.Arithmetic.Norm(state, scratch);
        }

        if (tail > TailShare * tolerance * budget.NormWithMeans)
        {
            return true;
        }

        budget.ChargeSeries(input.Budget, weight, series, recurrence.Index, recurrence.ArgumentError);
        return false;
    }
}
