using Bura.Threading;

namespace Bura;

/// <summary>The terms of Σ weight_j (S + shift_j M)⁻¹, and what a solver needs to bound its error and report its work.</summary>
public sealed class ShiftedTerms
{
    private readonly double[] shifts;
    private readonly double[] weights;

    internal ShiftedTerms(double[] shifts, double[] weights, SpectralBounds spectrum, double massFloor, WorkMonitor monitor)
    {
        this.shifts = shifts;
        this.weights = weights;
        Spectrum = spectrum;
        MassFloor = massFloor;
        Monitor = monitor;
    }

    /// <summary>The shifts, zero or more.</summary>
    public ReadOnlySpan<double> Shifts => shifts;

    /// <summary>The weights, one for each shift.</summary>
    public ReadOnlySpan<double> Weights => weights;

    /// <summary>Bounds on the eigenvalues of M⁻¹S. While those are being sought, this is a first estimate.</summary>
    public SpectralBounds Spectrum { get; }

    /// <summary>A μ with M ≥ μ·diag(M), which turns the diagonally scaled norm of a residual into its M⁻¹-norm.</summary>
    internal double MassFloor { get; }

    internal WorkMonitor Monitor { get; }

    /// <summary>Bounds the M-norm of the error that one system's residual r leaves in the weighted sum.</summary>
    /// <param name="term">The index of the shift.</param>
    /// <param name="residualNorm">√(Σ rᵢ²/Mᵢᵢ) over all rows, for the true residual r = load − (S + shift M) x.</param>
    public double ErrorFromResidual(int term, double residualNorm) =>
        Math.Abs(weights[term]) / (Spectrum.Low + shifts[term]) * residualNorm / Math.Sqrt(MassFloor);

    /// <summary>Tells the user how far a stage has come, and stops the work if the user has cancelled it.</summary>
    /// <exception cref="OperationCanceledException">The work was cancelled.</exception>
    public void Report(SolverStage stage, double fraction) => Monitor.Report(stage, fraction);
}
