using System.Runtime.CompilerServices;

namespace Bura.Discretization.Geometry;

/// <summary>A box with its sides along the axes.</summary>
internal readonly record struct Box(Position Lower, Position Upper)
{
    public static Box Empty => new(
        new(double.MaxValue, double.MaxValue, double.MaxValue), new(double.MinValue, double.MinValue, double.MinValue));

    public Position Sides => Upper.Minus(Lower);

    public Position Centre => Lower.Plus(Upper).Times(0.5);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Box With(Position point) => With(new Box(point, point));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Box With(in Box other) => new(
        new(Math.Min(Lower.X, other.Lower.X), Math.Min(Lower.Y, other.Lower.Y), Math.Min(Lower.Z, other.Lower.Z)),
        new(Math.Max(Upper.X, other.Upper.X), Math.Max(Upper.Y, other.Upper.Y), Math.Max(Upper.Z, other.Upper.Z)));

    public double SquaredDistanceTo(Position point) =>
        SquaredGap(point.X, Lower.X, Upper.X)
        + SquaredGap(point.Y, Lower.Y, Upper.Y)
        + SquaredGap(point.Z, Lower.Z, Upper.Z);

    private static double SquaredGap(double x, double lower, double upper)
    {
        double gap = x < lower ? lower - x : x - upper;
        return gap > 0 ? gap * gap : 0;
    }
}
