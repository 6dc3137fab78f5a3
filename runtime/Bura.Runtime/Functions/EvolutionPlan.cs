using Bura.Analysis;

namespace Bura.Functions;

/// <summary>
/// How an evolution is applied to one operator: the variable that makes its series shortest, the series for each time,
/// and the one step that they all share.
/// </summary>
internal sealed class EvolutionPlan
{
    /// <summary>No aim below this gains anything, because rounding has the rest.</summary>
    public const double FinestAim = 1e-15;

    // The rational approximation gets this share of the aim, and is never asked for less than the second.
    private const double ApproximationShare = 0.25;
    private const double FinestApproximation = 1e-14;

    // The search starts with the shift at which z is this, and keeps above a shift that is as good as none.
    private const double TypicalKnee = 4;
    private const double LeastShift = 0.125;

    /// <param name="a">The operator.</param>
    /// <param name="families">The approximations.</param>
    /// <param name="problem">The equation and the times.</param>
    /// <param name="aim">The error to plan for, as a share of the most that the input can become.</param>
    public EvolutionPlan(AnalysedOperator a, ApproximationFamilies families, EvolutionProblem problem, double aim)
    {
        (Problem, Aim) = (problem, Math.Max(aim, FinestAim));
        var variable = Variable = BestVariable(a);
        var series = Array.ConvertAll(problem.Times, time => problem.SeriesAt(time, variable, a.Spectrum.Low));
        var atZero = Array.ConvertAll(a.Modes is null ? [] : problem.Times, time => problem.AtZero(time, variable));
        Initial = (Array.ConvertAll(series, pair => pair.Initial), Array.ConvertAll(atZero, pair => pair.Initial));
        Source = (Array.ConvertAll(series, pair => pair.Source), Array.ConvertAll(atZero, pair => pair.Source));

        double argumentError = 1;
        foreach (var (each, _) in (ScaledSeries[])[.. Initial.OnSpectrum, .. Source.OnSpectrum])
        {
            argumentError = Math.Min(argumentError, each.ArgumentErrorFor(ApproximationShare * Aim * each.Size));
        }

        double relativeError = variable.ErrorFor(argumentError);
        IsFinest = relativeError <= FinestApproximation || Aim == FinestAim;
        Step = variable.Plan(a, families, Math.Max(relativeError, FinestApproximation));
        IsFinest |= Step.Description.Approximation is null;
    }

    public EvolutionProblem Problem { get; }

    public double Aim { get; }

    public SeriesVariable Variable { get; }

    /// <summary>The chain of one step that multiplies by the variable.</summary>
    public FunctionPlan Step { get; }

    /// <summary>For each time, the function that multiplies the initial state, and its value on a null space.</summary>
    public (ScaledSeries[] OnSpectrum, ScaledSeries[] AtZero) Initial { get; }

    /// <summary>The same for the source.</summary>
    public (ScaledSeries[] OnSpectrum, ScaledSeries[] AtZero) Source { get; }

    /// <summary>Whether a plan for a smaller aim would be no more accurate.</summary>
    public bool IsFinest { get; }

    // The first and the last time pull the shift in opposite ways, so it is enough to look at those two.
    private SeriesVariable BestVariable(AnalysedOperator a)
    {
        var best = SeriesVariable.For(a, Problem.Alpha);
        var (first, last) = (double.MaxValue, double.Epsilon);
        foreach (double time in Problem.Times)
        {
            (first, last) = time > 0 ? (Math.Min(first, time), Math.Max(last, time)) : (first, last);
        }

        double middle = Math.Pow(Math.Sqrt(first) * Math.Sqrt(last), Problem.TimeOrder);
        double knee = TypicalKnee / middle / Math.Pow(a.Spectrum.Low, Problem.Alpha);
        best = best.WithShiftNear(Math.Max(Problem.Alpha > 1 ? Math.Sqrt(knee) : knee, LeastShift));
        double[] ends = first < last ? [first, last] : [last];
        double leastCost = Cost(best, ends, a.Spectrum.Low);
        foreach (double factor in (ReadOnlySpan<double>)[2, 0.5])
        {
            while (true)
            {
                var next = best.WithShiftNear(Math.Max(factor * best.Shift, LeastShift));
                double cost = next == best ? leastCost : Cost(next, ends, a.Spectrum.Low);
                if (!(cost < leastCost))
                {
                    break;
                }

                (best, leastCost) = (next, cost);
            }
        }

        return best;
    }

    /// <summary>The terms of the longest series for each input, with a fraction that breaks ties.</summary>
    private double Cost(SeriesVariable variable, double[] times, double low)
    {
        double TermsOf(ChebyshevSeries series)
        {
            double tail = Aim * series.Size;
            int degree = series.DegreeFor(tail);
            return tail > 0 ? degree + ((series.TailAfter(degree) + series.Error) / (tail + series.Error)) : 0;
        }

        var (forInitial, forSource) = (0.0, 0.0);
        foreach (double time in times)
        {
            var (initial, source) = Problem.SeriesAt(time, variable, low);
            forInitial = Math.Max(forInitial, TermsOf(initial.Series));
            forSource = Math.Max(forSource, TermsOf(source.Series));
        }

        return forInitial + forSource;
    }
}
