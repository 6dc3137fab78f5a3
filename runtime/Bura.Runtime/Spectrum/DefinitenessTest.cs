using Bura.NullSpaces;
using Bura.Sparse;
using Bura.Threading;
using Bura.Vectorization;

namespace Bura.Spectrum;

/// <summary>
/// Confirms that no eigenvalue lies below an estimated bound λ, by conjugate gradients on (S − λM) x = noise. A poor
/// preconditioner can make this slow, but not wrong.
/// </summary>
/// <remarks>
/// If there is one, the preconditioned matrix has an eigenvector with a negative eigenvalue. While every direction
/// has positive curvature, the residual's component along that vector can only grow. So a residual that falls below
/// the size that noise has along any one vector shows that there is none.
/// </remarks>
internal static class DefinitenessTest
{
    // The residual must fall to this share of the noise's part along one vector. It is about the chance of a miss.
    private const double Risk = 1e-4;

    // A cycle that needs more steps is too weak to be worth waiting for.
    private const int MostSteps = 60;

    /// <param name="pencil">S and M.</param>
    /// <param name="low">λ.</param>
    /// <param name="precondition">Any symmetric positive definite matrix, whose results have no means.</param>
    /// <param name="projector">For a null space.</param>
    /// <param name="request">The threads and the monitor.</param>
    public static bool Confirms(
        Pencil pencil,
        double low,
        Action<double[], double[]> precondition,
        MeanProjector? projector,
        SpectrumRequest request)
    {
        int size = pencil.Size;
        var loop = new RowLoop(request.Resources.Threads);
        double[] scales = new double[size], direction = new double[size];
        double[] work = new double[size], byMass = new double[size];

        // Other noise than the estimate started from, and divided as the residuals are measured.
        double[] residual = Noise.Vector(size, firstRow: size);
        pencil.GetMassScales(scales, 0, size);
        Vectors.Multiply(residual, scales, residual);
        Vectors.Multiply(residual, pencil.MassDiagonal, residual);
        Vectors.Multiply(scales, scales, scales);

        double earlierDot = double.PositiveInfinity;
        for (int step = 0; step < Math.Min(MostSteps, request.MaxIterations); step++)
        {
            request.Monitor.Cancellation.ThrowIfCancellationRequested();
            projector?.RemoveMeans(residual, isLoad: true);
            if (Vectors.SquareSum(residual, scales) <= Risk * Risk)
            {
                return true;
            }

            precondition(residual, work);
            double dot = loop.Dot(residual, work);
            loop.Combine(1, work, dot / earlierDot, direction, direction);
            earlierDot = dot;
            loop.For(size, (start, end) => pencil.MultiplyBoth(direction, work, byMass, start, end));
            loop.Combine(1, work, -low, byMass, work);
            double curvature = loop.Dot(direction, work);
            if (!(curvature > 0 && dot > 0))
            {
                return false;
            }

            loop.Combine(1, residual, -dot / curvature, work, residual);
        }

        return false;
    }
}
