namespace Bura.RandomFields.Fronts;

/// <summary>Adjacent vertices that are eliminated together, and the later ones that they touch: the border.</summary>
/// <param name="First">The position of the first of them.</param>
/// <param name="Width">How many they are.</param>
/// <param name="BorderStart">Where the border begins in <see cref="FrontTree.Borders"/>.</param>
/// <param name="Border">The vertices in the border.</param>
internal readonly record struct Front(int First, int Width, int BorderStart, int Border)
{
    public int Height => Width + Border;

    public int End => First + Width;

    /// <summary>The multiply-adds of its elimination, with one unknown at each vertex.</summary>
    public double Work => Width * (((double)Border * Height / 2) + ((double)Width * Width / 6));
}
