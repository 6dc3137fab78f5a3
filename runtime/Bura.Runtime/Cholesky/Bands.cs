using System.Runtime.CompilerServices;

namespace Bura.Cholesky;

/// <summary>A tridiagonal pencil. Edge i joins rows i and i + 1. An empty mass span stands for the identity's part.</summary>
internal readonly ref struct Bands(ReadOnlySpan<double> diagonal, ReadOnlySpan<double> edges, ReadOnlySpan<double> massDiagonal, ReadOnlySpan<double> massEdges)
{
    public readonly ReadOnlySpan<double> Diagonal = diagonal, Edges = edges, MassDiagonal = massDiagonal, MassEdges = massEdges;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double MassAt(int row) => MassDiagonal.IsEmpty ? 1 : MassDiagonal[row];
}
