using System.Runtime.CompilerServices;
using Bura.Vectorization;

namespace Bura.Sparse;

/// <summary>A matrix in each lane, made of a pencil's S and M.</summary>
/// <param name="Stiffness">The multiple of S off the diagonal.</param>
/// <param name="Mass">The multiple of M off the diagonal.</param>
/// <param name="StiffnessDiagonal">The multiple of S on the diagonal.</param>
/// <param name="MassDiagonal">The multiple of M on the diagonal.</param>
internal readonly record struct LaneMatrix<T>(T Stiffness, T Mass, T StiffnessDiagonal, T MassDiagonal)
    where T : unmanaged, ILanes<T>
{
    public LaneMatrix(T stiffness, T mass)
        : this(stiffness, mass, stiffness, mass)
    {
    }

    public LaneMatrix<T> Times(T factor) =>
        new(Stiffness * factor, Mass * factor, StiffnessDiagonal * factor, MassDiagonal * factor);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Diagonal(double s, double m) =>
        T.AddProduct(MassDiagonal * T.Broadcast(m), StiffnessDiagonal, T.Broadcast(s));

    /// <summary>An entry off the diagonal. An empty <paramref name="m"/> stands for a diagonal mass.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Edge(ReadOnlySpan<double> s, ReadOnlySpan<double> m, int index) => m.IsEmpty
        ? Stiffness * T.Broadcast(s[index])
        : T.AddProduct(Mass * T.Broadcast(m[index]), Stiffness, T.Broadcast(s[index]));
}
