using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Bura.Cholesky;
using Bura.Memory;
using Bura.Sparse;
using Bura.Threading;
using Bura.Vectorization;

namespace Bura.Spectrum;

/// <summary>
/// Proves matrices positive definite by factoring them in a single lane, and solves with the last one.
/// </summary>
/// <remarks>
/// A factorisation in floating point that succeeds gives L Lᵀ = A + E, where row i of |E| is at most γ(tᵢ + 5) times
/// that of |L||L|ᵀ, and tᵢ is the length of row i of L (Higham, Accuracy and Stability of Numerical Algorithms,
/// theorem 10.3; Rump, Verification of positive definiteness, 2006). For any positive v, E is then at most the diagonal
/// matrix of (|E| v)ᵢ/vᵢ. So a margin is taken off the diagonal first, and is checked against that afterwards.
/// </remarks>
internal sealed class TrialFactor : IDisposable
{
    // Beyond one for each product: the pivot's root and inverse, each of which enters twice, and the last product.
    private const int PivotRoundings = 5;

    // In forming an entry of A from S and M, with its margin and a diagonal that was itself rounded.
    private const int FormingRoundings = 8;

    // Covers the rounding of the check itself.
    private const double RoundedUp = 1.001;

    // A margin that fell short is set to this many times what was needed, as the next factor differs a little.
    private const double Headroom = 1.5;
    private const int Attempts = 3;

    // While the scaled diagonal is within this of 1, whatever underflows or is dropped is far below one rounding.
    private const double SafeRange = 1e130;

    private readonly Pencil pencil;
    private readonly CholeskyFactor<Lanes1> factor;
    private readonly WorkMonitor monitor;
    private readonly int[] rowLengths;

    // The margin of each row, as a share of the magnitudes on its diagonal.
    private readonly double[] marginShares;
    private readonly double[] diagonal;
    private int trials;

    public TrialFactor(CholeskyAnalysis analysis, Resources resources, WorkMonitor monitor)
    {
        this.monitor = monitor;
        pencil = analysis.Ordered.Pencil;
        rowLengths = HugePages.Uninitialized<int>(pencil.Size);
        marginShares = HugePages.Uninitialized<double>(pencil.Size);
        diagonal = HugePages.Uninitialized<double>(pencil.Size);
        factor = analysis.NewFactor<Lanes1>(resources);
        factor.Storage.CountRows(rowLengths);
        for (int row = 0; row < marginShares.Length; row++)
        {
            // A first guess at the row sums of |L||L|ᵀ that meshes stay below, so that one attempt is enough.
            double rowSum = 4 + (2 * Math.Sqrt(rowLengths[row]));
            marginShares[row] = rowSum * Rounding.Of(rowLengths[row] + PivotRoundings + FormingRoundings);
        }
    }

    /// <summary>The user's row at which the last factorisation failed.</summary>
    public int? FailedRow { get; private set; }

    /// <summary>The largest margin, as a share of its row's diagonal.</summary>
    public double LargestMargin => Vectors.MaxMagnitude(marginShares);

    /// <summary>Whether the matrix is certainly positive definite. If so, it stays factored, less its margin.</summary>
    public bool Proves(TrialMatrix matrix)
    {
        for (int attempt = 0; attempt < Attempts && Factor(matrix, marginWeight: 1, boost: 0); attempt++)
        {
            if (CheckMargins(matrix, keepsLarger: true))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Factors the matrix with its diagonal raised by a share of itself. Success proves nothing.</summary>
    public bool Factors(TrialMatrix matrix, double boost = 0) => Factor(matrix, marginWeight: 0, boost);

    /// <summary>Sets the margins to what the matrix that was factored last needs, for proofs of similar ones.</summary>
    public void FitMarginsTo(TrialMatrix matrix) => CheckMargins(matrix, keepsLarger: false);

    /// <summary>
    /// Solves with the last matrix, which must have been factored. Rows are in the order of elimination.
    /// </summary>
    public void Solve(double[] load, double[] result)
    {
        monitor.Cancellation.ThrowIfCancellationRequested();
        factor.SolveOrdered(load, MemoryMarshal.Cast<double, Lanes1>(result.AsSpan()));
    }

    public void Dispose() => factor.Dispose();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Factor(TrialMatrix matrix, double marginWeight, double boost)
    {
        for (int row = 0; row < diagonal.Length; row++)
        {
            double share = boost - (marginWeight * marginShares[row]);
            diagonal[row] = matrix.DiagonalOf(pencil, row) + (share * matrix.DiagonalMagnitude(pencil, row));
        }

        // How many trials are needed is not known beforehand, so each takes half of what is left.
        double left = Math.Pow(0.5, trials++);
        var lanes = new LaneMatrix<Lanes1>(new(matrix.Stiffness), new(matrix.Mass), new(1), default);
        FailedRow = factor.Factor(lanes, Report, diagonal);
        return FailedRow is null;

        void Report(double done) => monitor.Report(SolverStage.Spectrum, 1 - (left * (1 - (done / 2))));
    }

    /// <summary>Whether every margin covered the rounding of the last factorisation. It adjusts them as well.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool CheckMargins(TrialMatrix matrix, bool keepsLarger)
    {
        // This v makes the check the same however the rows are scaled.
        double scale = factor.Scale.Value;
        double[] v = HugePages.Uninitialized<double>(pencil.Size);
        bool holds = true;
        for (int row = 0; row < v.Length; row++)
        {
            double size = scale * matrix.DiagonalMagnitude(pencil, row);
            holds &= size is > 1 / SafeRange and < SafeRange;
            v[row] = 1 / Math.Sqrt(size);
        }

        double[] magnitudes = [.. v];
        factor.Storage.MultiplyMagnitudes(MemoryMarshal.Cast<double, Lanes1>(magnitudes.AsSpan()));
        for (int row = 0; row < v.Length; row++)
        {
            double factoring = Rounding.Of(rowLengths[row] + PivotRoundings) * magnitudes[row];
            double forming = Rounding.Of(FormingRoundings) * scale * matrix.MagnitudesTimes(pencil, row, v);
            double needed = RoundedUp * (factoring + forming) * v[row];
            bool suffices = needed <= marginShares[row];
            holds &= suffices;
            marginShares[row] = suffices && keepsLarger ? marginShares[row] : Headroom * needed;
        }

        return holds;
    }
}
