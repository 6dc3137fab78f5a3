using System.Runtime.CompilerServices;

namespace Bura.Discretization.Elements;

/// <summary>A vector in space, in twice the precision.</summary>
internal readonly record struct TwofoldVector(Twofold X, Twofold Y, Twofold Z)
{
    public Position Value
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(X.Value, Y.Value, Z.Value);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TwofoldVector Of(Position p) => new(new(p.X), new(p.Y), new(p.Z));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TwofoldVector Between(Position from, Position to) =>
        new(Rise(from.X, to.X), Rise(from.Y, to.Y), Rise(from.Z, to.Z));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public TwofoldVector Plus(in TwofoldVector other) => new(X + other.X, Y + other.Y, Z + other.Z);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public TwofoldVector Negated() => new(-X, -Y, -Z);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Twofold Dot(in TwofoldVector other) => (X * other.X) + (Y * other.Y) + (Z * other.Z);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public TwofoldVector Cross(in TwofoldVector other) =>
        new((Y * other.Z) - (Z * other.Y), (Z * other.X) - (X * other.Z), (X * other.Y) - (Y * other.X));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Twofold Rise(double from, double to) => new Twofold(to) - new Twofold(from);
}
