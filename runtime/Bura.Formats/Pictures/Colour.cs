namespace Bura.Formats.Pictures;

/// <summary>A colour on the screen, and the palettes.</summary>
internal readonly record struct Colour(byte Red, byte Green, byte Blue)
{
    // Nine stations of viridis (van der Walt and Smith, CC0), which keeps its order in grey and for the colour-blind.
    private static readonly int[] Scale =
        [0x440154, 0x472D7B, 0x3B528B, 0x2C728E, 0x21918C, 0x28AE80, 0x5EC962, 0xADDC30, 0xFDE725];

    // Okabe and Ito's colours, which are as safe.
    private static readonly int[] Curves = [0x0072B2, 0xD55E00, 0x009E73, 0xCC79A7, 0xE69F00, 0x56B4E9, 0x000000];

    public static Colour Ink => Of(0x202020);

    public static Colour Faint => Of(0xDDDDDD);

    public static Colour Paper => Of(0xFFFFFF);

    public static Colour OfCurve(int index) => Of(Curves[index % Curves.Length]);

    /// <summary>The colour at a share of the scale, from 0 to 1.</summary>
    public static Colour OnScale(double share)
    {
        double place = Math.Clamp(share, 0, 1) * (Scale.Length - 1);
        int below = Math.Clamp((int)place, 0, Scale.Length - 2);
        return Of(Scale[below]).Towards(Of(Scale[below + 1]), place - below);
    }

    public Colour Towards(Colour other, double share) =>
        new(Mix(Red, other.Red, share), Mix(Green, other.Green, share), Mix(Blue, other.Blue, share));

    private static Colour Of(int hex) => new((byte)(hex >> 16), (byte)(hex >> 8), (byte)hex);

    private static byte Mix(byte from, byte to, double share) => (byte)(from + ((to - from) * share) + 0.5);
}
