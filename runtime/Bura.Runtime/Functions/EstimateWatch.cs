using Bura.Analysis;
using Bura.Errors;
using Bura.Memory;
using Bura.NullSpaces;

namespace Bura.Functions;

/// <summary>
/// Checks an estimated lower bound against each result. A step magnifies the lowest modes, so an eigenvalue that the
/// estimate missed, and that matters to this right-hand side, pulls the result's Rayleigh quotient below the bound.
/// </summary>
internal sealed class EstimateWatch(AnalysedOperator a)
{
    // A given bound may be the eigenvalue itself, and a result may keep this much of a null space.
    private const double Slack = 1e-3;

    private readonly double[] product = HugePages.Uninitialized<double>(a.Arithmetic.Size);

    /// <exception cref="MissedEigenvalueException">The quotient is below the bound.</exception>
    public void Check(ReadOnlySpan<double> result, double norm, RemovedMeans removed)
    {
        if (!(Slack * norm > removed.Error))
        {
            return;
        }

        var arithmetic = a.Arithmetic;
        arithmetic.MultiplyStiffness(result, product);
        double rounding = arithmetic.RowRounding * arithmetic.StiffnessMagnitude(a.Spectrum, a.Mass) / a.Mass.Floor;
        double quotient = (arithmetic.Dot(result, product) / norm / norm) + rounding;
        if (quotient < (1 - Slack) * a.Spectrum.Low)
        {
            throw new MissedEigenvalueException(quotient);
        }
    }
}
