using System.Runtime.CompilerServices;
using Bura.Vectorization;

namespace Bura.Sparse;

/// <summary>A matrix in each lane: multiples of S and M off the diagonal, and perhaps other multiples on it.</summary>
internal readonly record struct LaneMatrix<T>(T Stiffness, T Mass, T StiffnessDiagonal, T MassDiagonal)
    where T : unmanaged, ILanes<T>
{
    public LaneMatrix(T stiffness, T mass)
        : this(stiffness, mass, stiffness, mass)
    {
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Diagonal(double s, double m) => T.AddProduct(MassDiagonal * T.Broadcast(m), StiffnessDiagonal, T.Broadcast(s));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Edge(ReadOnlySpan<double> s, ReadOnlySpan<double> m, int index) =>
        m.IsEmpty ? Stiffness * T.Broadcast(s[index]) : T.AddProduct(Mass * T.Broadcast(m[index]), Stiffness, T.Broadcast(s[index]));
}
