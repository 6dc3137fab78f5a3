using Bura.Vectorization;

namespace Bura.Functions;

/// <summary>
/// All that a function f of A must state: f(A) ≈ Scale · ξ^Products · Steps(ξ), for ξ = A/Unit, and how closely. The
/// <see cref="FunctionPlan"/> derives everything else, and assumes nothing that is not stated or checked here.
/// </summary>
internal sealed record FunctionDescription
{
    // The points at which the claims are tested, and the error of doing so through logarithms in the thousands.
    private const int Samples = 32;
    private const double SamplingError = 1e-9;

    /// <summary>ln f at an eigenvalue. The logarithm, because f may be far outside the range of doubles.</summary>
    public required Func<double, double> Logarithm { get; init; }

    /// <summary>f(0), for a null space; null where f has a pole there, and the means are dropped.</summary>
    public required ScaledNumber? AtZero { get; init; }

    public required double Unit { get; init; }

    public required ScaledNumber Scale { get; init; }

    /// <summary>The products with ξ, which come first.</summary>
    public int Products { get; init; }

    /// <summary>At least one. Where one object appears again, its factors are shared.</summary>
    public required RationalStep[] Steps { get; init; }

    /// <summary>A last link, for a function that no product of steps gives.</summary>
    public ClosingSeries? Closing { get; init; }

    /// <summary>Bounds |chain/f − 1| over the spectrum, with the rounding of the description's own numbers.</summary>
    public required double RelativeError { get; init; }

    /// <summary>Bounds |chain − f|/Scale, if a better bound is known than the relative error gives.</summary>
    public double AbsoluteError { get; init; } = double.PositiveInfinity;

    public RationalApproximation? Approximation { get; init; }

    public IReadOnlyList<ResultWarning> Warnings { get; init; } = [];

    /// <summary>
    /// Tests the stated errors at points across the spectrum. That is no proof, but it catches a slip.
    /// </summary>
    public bool HoldsOn(SpectralBounds spectrum)
    {
        for (int sample = 0; sample <= Samples; sample++)
        {
            double eigenvalue = spectrum.Low * Math.Pow(spectrum.High / spectrum.Low, (double)sample / Samples);
            double xi = eigenvalue / Unit;
            double chain = Products * Math.Log(xi);
            foreach (var step in Steps)
            {
                chain += Math.Log(step.At(xi));
            }

            chain += Math.Log(Closing?.At(Steps[^1].At(xi)) ?? 1);
            double exact = Logarithm(eigenvalue) - Scale.Logarithm;
            double ratio = Math.Exp(chain - exact);
            double relative = Math.Abs(ratio - 1) - (SamplingError * (1 + ratio));
            if (!(relative <= 0 || (relative <= RelativeError && relative * Math.Exp(exact) <= AbsoluteError)))
            {
                return false;
            }
        }

        return true;
    }
}
