using System.Runtime.CompilerServices;

namespace Bura.Discretization;

/// <summary>A point in space. Coordinates beyond the dimension of a grid or mesh are 0.</summary>
/// <param name="X">The first coordinate.</param>
/// <param name="Y">The second coordinate.</param>
/// <param name="Z">The third coordinate.</param>
public readonly record struct Position(double X, double Y = 0, double Z = 0)
{
    internal double this[int axis] => axis switch
    {
        0 => X,
        1 => Y,
        _ => Z,
    };

    /// <summary>The coordinates as "(x, y, z)", in the invariant culture.</summary>
    public override string ToString() => FormattableString.Invariant($"({X}, {Y}, {Z})");

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal Position Plus(Position other) => new(X + other.X, Y + other.Y, Z + other.Z);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal Position Minus(Position other) => new(X - other.X, Y - other.Y, Z - other.Z);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal Position Times(double factor) => new(factor * X, factor * Y, factor * Z);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal double Dot(Position other) => (X * other.X) + (Y * other.Y) + (Z * other.Z);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal Position Cross(Position other) =>
        new((Y * other.Z) - (Z * other.Y), (Z * other.X) - (X * other.Z), (X * other.Y) - (Y * other.X));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal double SquaredLength() => Dot(this);

    internal double Length() => Math.Sqrt(Dot(this));

    internal bool IsFinite() => double.IsFinite(X) && double.IsFinite(Y) && double.IsFinite(Z);
}
