using Bura.Shifted;
using Bura.Threading;

namespace Bura;

/// <summary>
/// The terms of Σ weight_j (S + shift_j M)⁻¹, and what a solver needs to bound its error and report its work.
/// </summary>
public sealed class ShiftedTerms
{
    private readonly double[] shifts;
    private readonly double[] weights;

    internal ShiftedTerms(
        double[] shifts, double[] weights, SpectralBounds spectrum, MassBounds mass, WorkMonitor monitor)
    {
        this.shifts = shifts;
        this.weights = weights;
        Spectrum = spectrum;
        Mass = mass;
        Monitor = monitor;
    }

    /// <summary>The shifts, zero or more.</summary>
    public ReadOnlySpan<double> Shifts => shifts;

    /// <summary>The weights, one for each shift.</summary>
    public ReadOnlySpan<double> Weights => weights;

    /// <summary>Bounds on the eigenvalues of M⁻¹S. While those are being sought, this is a first estimate.</summary>
    public SpectralBounds Spectrum { get; }

    /// <summary>Turns the diagonally scaled norm of a residual into its M⁻¹-norm.</summary>
    internal MassBounds Mass { get; }

    internal WorkMonitor Monitor { get; }

    /// <summary>Bounds the M-norm of the error that one system's residual r leaves in the weighted sum.</summary>
    /// <param name="term">The index of the shift.</param>
    /// <param name="residualNorm">√(Σ rᵢ²/Mᵢᵢ) over all rows, for the true r = load − (S + shift M) x.</param>
    public double ErrorFromResidual(int term, double residualNorm) =>
        Math.Abs(weights[term]) / (Spectrum.Low + shifts[term]) * residualNorm / Math.Sqrt(Mass.Floor);

    /// <summary>Tells the user how far a stage has come, and stops the work if it was cancelled.</summary>
    /// <exception cref="OperationCanceledException">The work was cancelled.</exception>
    public void Report(SolverStage stage, double fraction) => Monitor.Report(stage, fraction);
}
