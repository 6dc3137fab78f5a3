using Bura.Vectorization;
using Bura.Wording;

namespace Bura.Spectrum;

/// <summary>Turns estimates into bounds, or into the refusal of a matrix or of the user's bounds.</summary>
internal static class EstimateVerdict
{
    /// <summary>An eigenvalue below this share of the largest is under a hundred of its roundings.</summary>
    public const double SingularRatio = 1e-14;

    // Rounding in assembly can push a zero eigenvalue this far below zero, as a share of the largest.
    private const double IndefiniteRatio = -1e-10;

    // How far inexact inner solves, and rounding, can carry a Rayleigh quotient outside the spectrum.
    private const double InnerSlack = 1e-4;
    private const double QuotientRoundings = 100;

    public static void RequireDefinite(SpectrumRequest request, double lowest, double highest)
    {
        if (!double.IsFinite(lowest + highest))
        {
            throw Refusals.ProductNotFinite();
        }

        if (lowest < IndefiniteRatio * Math.Abs(highest))
        {
            throw Refusals.Indefinite(request.StiffnessOrigin, null);
        }

        if (!(lowest > SingularRatio * highest))
        {
            throw Refusals.Singular(request.StiffnessOrigin, null, request.Modes is not null);
        }
    }

    /// <summary>The user's lower bound unless the estimate refutes it, or else the estimate's own.</summary>
    public static double Low(SpectrumRequest request, EigenvalueEstimate bottom, double highest)
    {
        RequireDefinite(request, bottom.Inner, highest);
        if (request.Given is not { Low: var given })
        {
            return bottom.Outer;
        }

        double slack = (InnerSlack * given) + (QuotientRoundings * Rounding.Unit * highest);
        return bottom.Inner + slack < given ? throw Refusals.WrongLow(given) : given;
    }

    /// <summary>The user's upper bound unless the estimate refutes it, or else the estimate's own.</summary>
    public static double High(SpectrumRequest request, EigenvalueEstimate top)
    {
        if (request.Given is not { High: var given })
        {
            return top.Outer;
        }

        return top.Inner > given * (1 + InnerSlack) ? throw Refusals.WrongHigh(given) : given;
    }
}
