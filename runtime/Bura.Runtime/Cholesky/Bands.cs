using System.Runtime.CompilerServices;

namespace Bura.Cholesky;

/// <summary>A tridiagonal pencil. Edge i joins rows i and i + 1. Empty mass spans stand for the identity.</summary>
internal readonly ref struct Bands(
    ReadOnlySpan<double> diagonal,
    ReadOnlySpan<double> edges,
    ReadOnlySpan<double> massDiagonal,
    ReadOnlySpan<double> massEdges)
{
    public readonly ReadOnlySpan<double> Diagonal = diagonal;
    public readonly ReadOnlySpan<double> Edges = edges;
    public readonly ReadOnlySpan<double> MassDiagonal = massDiagonal;
    public readonly ReadOnlySpan<double> MassEdges = massEdges;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double MassAt(int row) => MassDiagonal.IsEmpty ? 1 : MassDiagonal[row];
}
