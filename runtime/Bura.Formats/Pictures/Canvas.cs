using System.Numerics;

namespace Bura.Formats.Pictures;

/// <summary>The pixels of one panel, with y downwards. Each is drawn as four samples, which smooths edges.</summary>
internal sealed class Canvas
{
    public const int Width = 760;
    public const int Height = 600;
    public const int Samples = 2;

    private const int Columns = Width * Samples;
    private const int Rows = Height * Samples;

    private readonly Colour[] samples = new Colour[Columns * Rows];
    private readonly float[] depths = new float[Columns * Rows];

    public Canvas()
    {
        Array.Fill(samples, Colour.Paper);
        Array.Fill(depths, float.NegativeInfinity);
    }

    public void Blend(int column, int row, Colour colour, double cover)
    {
        if ((uint)column < Columns && (uint)row < Rows)
        {
            ref Colour sample = ref samples[(row * Columns) + column];
            sample = sample.Towards(colour, cover);
        }
    }

    /// <summary>Sets a sample, unless something nearer to the eye is there.</summary>
    public void Cover(int column, int row, float nearness, Colour colour)
    {
        int index = (row * Columns) + column;
        if (nearness >= depths[index])
        {
            (depths[index], samples[index]) = (nearness, colour);
        }
    }

    /// <summary>Draws a line with round ends, in one colour or along the colours that the function gives.</summary>
    public void Line(Vector2 from, Vector2 to, float width, Func<float, Colour> colourAt, Frame? within = null)
    {
        Frame clip = within ?? new(0, 0, Width, Height);
        float radius = width * Samples / 2;
        int steps = (int)Math.Min(Vector2.Distance(from, to) * Samples, 4 * Columns) + 1;
        for (int step = 0; step <= steps; step++)
        {
            Vector2 centre = Vector2.Lerp(from, to, (float)step / steps);
            if (clip.Holds(centre))
            {
                Disc(centre * Samples, radius, colourAt((float)step / steps));
            }
        }
    }

    public void Line(Vector2 from, Vector2 to, float width, Colour colour, Frame? within = null) =>
        Line(from, to, width, _ => colour, within);

    public void Outline(Frame frame)
    {
        Vector2[] corners = [frame.At(0, 0), frame.At(1, 0), frame.At(1, 1), frame.At(0, 1)];
        for (int i = 0; i < corners.Length; i++)
        {
            Line(corners[i], corners[(i + 1) % corners.Length], 1, Colour.Ink);
        }
    }

    /// <summary>Fills a frame with the colour for each share of its height.</summary>
    public void Fill(Frame frame, Func<double, Colour> colourAt)
    {
        for (int row = (int)(frame.Top * Samples); row < frame.Bottom * Samples; row++)
        {
            Colour colour = colourAt((frame.Bottom - ((row + 0.5) / Samples)) / frame.Height);
            for (int column = (int)(frame.Left * Samples); column < frame.Right * Samples; column++)
            {
                Blend(column, row, colour, 1);
            }
        }
    }

    /// <summary>The mean of a pixel's samples.</summary>
    public Colour Pixel(int x, int y)
    {
        int first = ((y * Columns) + x) * Samples;
        Colour upper = samples[first].Towards(samples[first + 1], 0.5);
        return upper.Towards(samples[first + Columns].Towards(samples[first + Columns + 1], 0.5), 0.5);
    }

    private void Disc(Vector2 centre, float radius, Colour colour)
    {
        for (int row = (int)(centre.Y - radius); row <= centre.Y + radius; row++)
        {
            for (int column = (int)(centre.X - radius); column <= centre.X + radius; column++)
            {
                if (Vector2.Distance(centre, new(column + 0.5f, row + 0.5f)) <= radius)
                {
                    Blend(column, row, colour, 1);
                }
            }
        }
    }
}
