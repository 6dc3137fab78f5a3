using System.Runtime.CompilerServices;
using Bura.Sparse;

namespace Bura.Spectrum;

/// <summary>Stiffness·(S + grounding) + Mass·M + MassDiagonal·diag(M), for a <see cref="TrialFactor"/>.</summary>
internal readonly record struct TrialMatrix(double Stiffness, double Mass, double MassDiagonal, double[]? Grounding)
{
    /// <summary>S − λM, which is positive definite if λ lies below the spectrum.</summary>
    public static TrialMatrix Above(double low, double[]? grounding) => new(1, -low, 0, grounding);

    /// <summary>ΛM − S, which is positive definite if Λ lies above the spectrum.</summary>
    public static TrialMatrix Below(double high) => new(-1, high, 0, null);

    /// <summary>M − μ·diag(M).</summary>
    public static TrialMatrix MassAbove(double floor) => new(0, 1, -floor, null);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double DiagonalOf(Pencil pencil, int row) =>
        (Stiffness * GroundedDiagonal(pencil, row)) + ((Mass + MassDiagonal) * pencil.MassDiagonal[row]);

    /// <summary>The diagonal entry if nothing in it cancelled.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double DiagonalMagnitude(Pencil pencil, int row) =>
        (Math.Abs(Stiffness) * GroundedDiagonal(pencil, row))
        + ((Math.Abs(Mass) + Math.Abs(MassDiagonal)) * pencil.MassDiagonal[row]);

    /// <summary>One row of the matrix times a positive vector, if nothing cancelled.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double MagnitudesTimes(Pencil pencil, int row, double[] v)
    {
        double sum = DiagonalMagnitude(pencil, row) * v[row];
        for (int p = pencil.Graph.Starts[row]; p < pencil.Graph.Starts[row + 1]; p++)
        {
            double entry = Math.Abs(Stiffness * pencil.Stiffness[p]) + Math.Abs(Mass * (pencil.Mass?[p] ?? 0));
            sum += entry * v[pencil.Graph.Neighbours[p]];
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double GroundedDiagonal(Pencil pencil, int row) => pencil.StiffnessDiagonal[row] + (Grounding?[row] ?? 0);
}
