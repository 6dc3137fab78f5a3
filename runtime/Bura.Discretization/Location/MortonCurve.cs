using Bura.Discretization.Geometry;

namespace Bura.Discretization.Location;

/// <summary>Numbers the points of a box by interleaving their coordinates' bits, so that near stays near.</summary>
internal readonly struct MortonCurve(Box box)
{
    // Three axes of 21 bits fill a long.
    private const int LastStep = (1 << 21) - 1;

    private readonly double scale = LastStep / Math.Max(box.Sides.X, Math.Max(box.Sides.Y, box.Sides.Z));

    public ulong CodeOf(Position point)
    {
        Position steps = point.Minus(box.Lower).Times(scale);
        return Spread(steps.X) | (Spread(steps.Y) << 1) | (Spread(steps.Z) << 2);
    }

    // Puts two zeros between neighbouring bits, by moving halves, then quarters, and so on.
    private static ulong Spread(double steps)
    {
        ulong bits = (ulong)Math.Clamp(steps, 0, LastStep);
        bits = (bits | (bits << 32)) & 0x001F_0000_0000_FFFF;
        bits = (bits | (bits << 16)) & 0x001F_0000_FF00_00FF;
        bits = (bits | (bits << 8)) & 0x100F_00F0_0F00_F00F;
        bits = (bits | (bits << 4)) & 0x10C3_0C30_C30C_30C3;
        return (bits | (bits << 2)) & 0x1249_2492_4924_9249;
    }
}
