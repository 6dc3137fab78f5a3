using Bura.Vectorization;
using Bura.Wording;

namespace Bura.Spectrum;

/// <summary>
/// The Lanczos process for the ends of the spectrum of an operator that is symmetric in the inner product of some
/// matrix B. It keeps no basis: lost orthogonality only repeats Ritz values.
/// </summary>
internal sealed class Lanczos
{
    // An end is settled once nothing can hide beyond this share of it. Each tenth costs the solver a tenth of a shift.
    private const double Closeness = 0.85;

    // A bound stays this far from a Ritz value, which may carry the error of inexact solves.
    private const double Safety = 0.99;

    // Where a step cancels more than this, what is left is no longer orthogonal to the last vector.
    private const double HeavyCancellation = 1e-4;

    // A Ritz value is uncertain by some roundings of the largest.
    private const double RitzRoundings = 16;

    private const int Bottom = -1;
    private const int Top = 1;

    private readonly Problem problem;
    private readonly SpectrumRequest request;
    private readonly LanczosMatrix matrix;
    private readonly double[]? weighted;
    private double[] current;
    private double[] previous;
    private double[] next;
    private double edge;

    /// <param name="problem">The operator and its inner product.</param>
    /// <param name="start">A random vector. It is used up.</param>
    /// <param name="request">Has the limit on steps, and the monitor.</param>
    public Lanczos(Problem problem, double[] start, SpectrumRequest request)
    {
        this.problem = problem;
        this.request = request;
        matrix = new LanczosMatrix(problem.Sum(start.Length));
        (current, previous, next) = (new double[start.Length], new double[start.Length], start);
        weighted = problem.Metric is null ? null : new double[start.Length];
        Accept(Measure());
    }

    /// <summary>The lowest Ritz value so far.</summary>
    public double LowestSeen => matrix.Extreme(Bottom);

    /// <summary>The highest Ritz value so far.</summary>
    public double HighestSeen => matrix.Extreme(Top);

    private double[] WeightedCurrent => weighted ?? current;

    /// <summary>Runs until the bottom is settled, or the operator has shown itself singular or indefinite.</summary>
    public EigenvalueEstimate SettleBottom()
    {
        var (inner, outer) = Settle(Bottom);
        return new EigenvalueEstimate(inner, outer - (RitzRoundings * Rounding.Unit * HighestSeen));
    }

    /// <summary>Runs until the top is settled.</summary>
    public EigenvalueEstimate SettleTop() => Settle(Top);

    private EigenvalueEstimate Settle(int end)
    {
        for (int due = Math.Max(matrix.Steps, 1); ; due += 1 + (matrix.Steps / 32))
        {
            // The small eigenproblem costs as much as a step of a small operator, so it is solved ever more rarely.
            while (matrix.Steps < due && (edge > 0 || matrix.Steps == 0))
            {
                Advance();
            }

            double inner = matrix.Extreme(end);
            if (!(inner > (end == Top ? 0 : EstimateVerdict.SingularRatio * HighestSeen)))
            {
                return new EigenvalueEstimate(inner, inner);
            }

            double goal = inner * Math.Pow(Closeness, -end);
            if (edge == 0 || matrix.Excludes(end, goal))
            {
                return new EigenvalueEstimate(inner, matrix.NearestExcluded(end, inner * Math.Pow(Safety, -end), goal));
            }

            double progress = matrix.Progress(end, goal);
            request.Monitor.Report(SolverStage.Spectrum, progress);
            if (matrix.Steps >= request.MaxIterations)
            {
                throw Refusals.EstimateFellShort(matrix.Steps, 1 - progress);
            }
        }
    }

    // The earlier vector is subtracted before the quotient is taken: Paige's stable order.
    private void Advance()
    {
        problem.Apply(current, WeightedCurrent, next);
        Vectors.Combine(1, next, matrix.Steps == 0 ? 0 : -edge, previous, next);
        double quotient = RemoveCurrent();
        double norm = Measure();
        if (norm < HeavyCancellation * Math.Abs(quotient))
        {
            problem.Metric?.Invoke(current, weighted);
            quotient += RemoveCurrent();
            norm = Measure();
        }

        if (!double.IsFinite(quotient + norm))
        {
            throw Refusals.ProductNotFinite();
        }

        matrix.Append(quotient, norm);
        Accept(norm);
    }

    private double RemoveCurrent()
    {
        double share = problem.Sum(Vectors.Dot(next, WeightedCurrent));
        Vectors.Combine(1, next, -share, current, next);
        return share;
    }

    /// <summary>The norm of the next vector. It leaves B times that vector in <see cref="weighted"/>.</summary>
    private double Measure()
    {
        problem.RemoveNullSpace?.Invoke(next);
        problem.Metric?.Invoke(next, weighted);
        return Math.Sqrt(Math.Max(0, problem.Sum(Vectors.Dot(next, weighted ?? next))));
    }

    private void Accept(double norm)
    {
        edge = norm;
        (previous, current, next) = (current, next, previous);
        if (norm > 0)
        {
            Vectors.Scale(1 / norm, current, current);
            Vectors.Scale(1 / norm, weighted, weighted);
        }
    }

    /// <summary>An operator, and the inner product in which it is symmetric.</summary>
    /// <param name="Apply">Takes x and B x, and writes the operator times x to the third.</param>
    internal sealed record Problem(Action<double[], double[], double[]> Apply)
    {
        /// <summary>The product with B, or null for the identity.</summary>
        public MatrixProduct? Metric { get; init; }

        public Action<double[]>? RemoveNullSpace { get; init; }

        /// <summary>Adds up one number from each process.</summary>
        public Func<double, double> Sum { get; init; } = value => value;
    }
}
