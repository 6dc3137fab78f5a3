using System.Numerics;

namespace Bura.Formats.Pictures;

/// <summary>A rectangle on a canvas, in pixels.</summary>
internal readonly record struct Frame(float Left, float Top, float Width, float Height)
{
    public float Right => Left + Width;

    public float Bottom => Top + Height;

    /// <summary>The point at these shares of the width and the height, from the lower left corner.</summary>
    public Vector2 At(double across, double up) =>
        new((float)(Left + (across * Width)), (float)(Bottom - (up * Height)));

    public bool Holds(Vector2 point) => point.X >= Left && point.X <= Right && point.Y >= Top && point.Y <= Bottom;

    /// <summary>The largest frame with this ratio of width to height, in the middle of this one.</summary>
    public Frame WithAspect(double aspect)
    {
        float width = (float)Math.Min(Width, Height * aspect), height = (float)(width / aspect);

        // Whole steps keep the outline in the middle of its pixels, where it is sharp.
        float left = Left + MathF.Round((Width - width) / 2), top = Top + MathF.Round((Height - height) / 2);
        return new(left, top, MathF.Round(width), MathF.Round(height));
    }
}
