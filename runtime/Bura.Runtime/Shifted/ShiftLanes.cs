using Bura.Sparse;
using Bura.Vectorization;

namespace Bura.Shifted;

/// <summary>
/// A group of terms, one in each lane. Each lane's matrix is S + σM times a power of two that brings its entries below
/// about 1, so that no shift can overflow; the lane's weight makes up for it.
/// </summary>
internal readonly struct ShiftLanes<T>
    where T : unmanaged, ILanes<T>
{
    public readonly LaneMatrix<T> Matrix;
    public readonly T Weights;

    /// <summary>Turns a lane's residual, in the norm of diag(M)⁻¹, into the error that it leaves in the sum.</summary>
    public readonly T ErrorPerResidual;

    /// <summary>Bounds the absolute values of a lane's matrix against diag(M).</summary>
    public readonly T MatrixNorm;

    public ShiftLanes(ShiftedTerms terms, int first, PencilNorms norms)
    {
        T stiffness = default, mass = default;
        for (int lane = 0; lane < T.Count; lane++)
        {
            // Spare lanes repeat the last shift, with no weight.
            int term = Math.Min(first + lane, terms.Shifts.Length - 1);
            double shift = terms.Shifts[term], norm = norms.Stiffness + (shift * norms.Mass), scale = ScaleFor(norm, norms.LargestMass);
            Lanes.Of(ref stiffness)[lane] = scale;
            Lanes.Of(ref mass)[lane] = scale * shift;
            Lanes.Of(ref MatrixNorm)[lane] = scale * norm;
            Lanes.Of(ref Weights)[lane] = term == first + lane ? scale * terms.Weights[term] : 0;
            Lanes.Of(ref ErrorPerResidual)[lane] = term == first + lane ? terms.ErrorFromResidual(term, 1) : 0;
        }

        Matrix = new LaneMatrix<T>(stiffness, mass);
    }

    /// <summary>The error in the sum from residuals whose squared norms are given.</summary>
    public double ErrorFrom(T residualSquares) => Lanes.Sum(ErrorPerResidual * T.Sqrt(residualSquares));

    /// <summary>The error in the sum from a relative change of the matrices, given the solutions' squared norms.</summary>
    public double ErrorFrom(double relativeChange, T solutionSquares) => relativeChange * Lanes.Sum(ErrorPerResidual * MatrixNorm * T.Sqrt(solutionSquares));

    private static double ScaleFor(double norm, double largestMass) => Math.ScaleB(1, Math.Clamp(-Math.ILogB(norm) - Math.ILogB(largestMass), -1000, 1000));
}
