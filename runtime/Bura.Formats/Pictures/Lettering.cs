using System.Numerics;
using System.Text;
using static StbTrueTypeSharp.StbTrueType;

namespace Bura.Formats.Pictures;

/// <summary>Writes on a canvas in the embedded font, so that a picture is the same on every machine.</summary>
internal sealed unsafe class Lettering(Canvas canvas) : IDisposable
{
    public const float TitleSize = 21;
    public const float LabelSize = 18;
    public const float TickSize = 16;

    // The middle of a digit lies this share of the size above the baseline.
    private const float HalfDigit = 0.31f;

    private readonly stbtt_fontinfo font = CreateFont(ReadFont(), 0);

    public float WidthOf(string text, float size) => text.EnumerateRunes().Sum(letter => Advance(letter, size));

    /// <summary>Writes a line of text.</summary>
    /// <param name="text">The text.</param>
    /// <param name="anchor">Where the middle of its height lies.</param>
    /// <param name="size">The height of a line, in pixels.</param>
    /// <param name="align">The share of its width that comes before the anchor.</param>
    /// <param name="upwards">Whether it is turned to run up the page.</param>
    public void Write(string text, Vector2 anchor, float size, float align = 0.5f, bool upwards = false)
    {
        float scale = stbtt_ScaleForPixelHeight(font, size * Canvas.Samples), pen = -align * WidthOf(text, size);
        int column = (int)(anchor.X * Canvas.Samples), row = (int)(anchor.Y * Canvas.Samples);
        foreach (Rune letter in text.EnumerateRunes())
        {
            var (cover, width, left, top) = Rasterise(letter, scale);
            for (int i = 0; i < cover.Length; i++)
            {
                int along = (int)MathF.Round(pen * Canvas.Samples) + left + (i % width);
                int down = (int)(HalfDigit * size * Canvas.Samples) + top + (i / width);
                var (x, y) = upwards ? (column + down, row - along) : (column + along, row + down);
                canvas.Blend(x, y, Colour.Ink, cover[i] / (double)byte.MaxValue);
            }

            pen += Advance(letter, size);
        }
    }

    public void Dispose() => font.Dispose();

    private static byte[] ReadFont()
    {
        using Stream stream = typeof(Lettering).Assembly.GetManifestResourceStream("Labels.ttf")!;
        var bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        return bytes;
    }

    private (byte[] Cover, int Width, int Left, int Top) Rasterise(Rune letter, float scale)
    {
        int left, top, right, bottom;
        stbtt_GetCodepointBitmapBox(font, letter.Value, scale, scale, &left, &top, &right, &bottom);
        int width = right - left, height = bottom - top;
        var cover = new byte[width * height];
        fixed (byte* output = cover)
        {
            stbtt_MakeCodepointBitmap(font, output, width, height, width, scale, scale, letter.Value);
        }

        return (cover, width, left, top);
    }

    private float Advance(Rune letter, float size)
    {
        int advance, bearing;
        stbtt_GetCodepointHMetrics(font, letter.Value, &advance, &bearing);
        return advance * stbtt_ScaleForPixelHeight(font, size);
    }
}
