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

    /// <summary>Bounds the magnitudes of the part of a lane's matrix that comes from S, against diag(M).</summary>
    public readonly T StiffnessNorm;

    /// <summary>The same for the part that comes from M.</summary>
    public readonly T MassNorm;

    /// <summary>A least shift changes only the matrices, for a solver whose results are then refined.</summary>
    public ShiftLanes(ShiftedTerms terms, int first, PencilNorms norms, double leastShift = 0)
    {
        T stiffness = default;
        T mass = default;
        for (int lane = 0; lane < T.Count; lane++)
        {
            // Spare lanes repeat the last shift, with no weight.
            int term = Math.Min(first + lane, terms.Shifts.Length - 1);
            bool isSpare = term < first + lane;
            double shift = terms.Shifts[term];
            int exponent = Math.ILogB(norms.Stiffness + (shift * norms.Mass)) + Math.ILogB(norms.LargestMass);
            double scale = ScaledNumber.NormalPowerOfTwo(-exponent);
            Lanes.Of(ref stiffness)[lane] = scale;
            Lanes.Of(ref mass)[lane] = scale * Math.Max(shift, leastShift);
            Lanes.Of(ref Weights)[lane] = isSpare ? 0 : scale * terms.Weights[term];
            Lanes.Of(ref ErrorPerResidual)[lane] = isSpare ? 0 : terms.ErrorFromResidual(term, 1);
        }

        Matrix = new LaneMatrix<T>(stiffness, mass);
        StiffnessNorm = stiffness * T.Broadcast(norms.Stiffness);
        MassNorm = mass * T.Broadcast(norms.Mass);
    }

    /// <summary>The error in the sum from residuals whose squared norms are given.</summary>
    public double ErrorFrom(T residualSquares) => Lanes.Sum(ErrorPerResidual * T.Sqrt(residualSquares));

    /// <summary>The error in the sum if every entry of the matrices changes by a share of itself.</summary>
    /// <param name="share">The relative change.</param>
    /// <param name="stiffnessSquares">
    /// The solutions' squares, summed with <see cref="RoundingWeights"/> or diag(M).
    /// </param>
    /// <param name="massSquares">Their squares, summed with diag(M).</param>
    public double ErrorFrom(double share, T stiffnessSquares, T massSquares) =>
        share * Lanes.Sum(ErrorsPerShare(stiffnessSquares, massSquares));

    /// <summary>Each lane's part of that error, for a share of 1.</summary>
    public T ErrorsPerShare(T stiffnessSquares, T massSquares) =>
        ErrorPerResidual * ((StiffnessNorm * T.Sqrt(stiffnessSquares)) + (MassNorm * T.Sqrt(massSquares)));
}
