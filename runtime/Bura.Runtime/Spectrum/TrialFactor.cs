using System.Runtime.InteropServices;
using Bura.Cholesky;
using Bura.Solvers.Direct;
using Bura.Sparse;
using Bura.Threading;
using Bura.Vectorization;

namespace Bura.Spectrum;

/// <summary>Tests matrices for positive definiteness by factoring them in a single lane, and solves with the last one.</summary>
internal sealed class TrialFactor(DirectSolver solver, WorkMonitor monitor) : ILaneFactory<object>, IDisposable
{
    /// <summary>
    /// The share of the diagonal that is taken off before a test. Cholesky succeeds on a matrix within its backward error
    /// of the one given, in practice a few roundings of the diagonal; this keeps that from deciding the test.
    /// </summary>
    public const double Margin = 32 * Rounding.Unit;

    private ILaneFactor<Lanes1>? factor;
    private double scale;
    private int trials;

    /// <summary>The user's row at which the last test failed.</summary>
    public int FailedRow { get; private set; }

    /// <summary>Whether s·S + m·M + d·diag(M) is positive definite with the given margin to spare.</summary>
    public bool IsPositive(Pencil pencil, double s, double m, double d = 0, double margin = Margin)
    {
        factor ??= (ILaneFactor<Lanes1>)Lanes.Create(this, 1, solver.Resources.Lanes);
        scale = Math.ScaleB(1, -Math.ILogB(((Math.Abs(s) * solver.Norms.Stiffness) + Math.Abs(m) + double.Epsilon) * solver.Norms.LargestMass));
        scale = double.IsFinite(scale) ? scale : 1;
        var matrix = new LaneMatrix<Lanes1>(
            new(scale * s), new(scale * m), new(scale * (s - (margin * Math.Abs(s)))), new(scale * (m + d - (margin * Math.Abs(m)))));

        // How many tests are needed is not known beforehand, so each takes half of what is left.
        double left = Math.Pow(0.5, trials++);
        int position = factor.Factor(pencil, matrix, fraction => monitor.Report(SolverStage.Spectrum, 1 - (left * (1 - (fraction / 2)))));
        FailedRow = position < 0 ? -1 : solver.Plan.UserRow(position);
        return position < 0;
    }

    /// <summary>Solves with the matrix of the last test, which must have passed.</summary>
    public void Solve(Span<double> load, Span<double> result)
    {
        monitor.Cancellation.ThrowIfCancellationRequested();
        Vectors.Scale(scale, load, result);
        factor!.Solve(MemoryMarshal.Cast<double, Lanes1>(result));
    }

    public void Dispose() => factor?.Dispose();

    object ILaneFactory<object>.Create<T, TWide>() => solver.Plan.NewFactor<T, TWide>(solver.Resources.Threads);
}
