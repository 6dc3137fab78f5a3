using StbImageWriteSharp;

namespace Bura.Samples;

/// <summary>Writes fields and curves as PNG files.</summary>
internal static class Picture
{
    private const int Gap = 12;

    private static readonly byte[] White = [255, 255, 255];
    private static readonly byte[][] Colours = [[24, 62, 128], [112, 170, 212], [246, 243, 234], [234, 140, 92], [150, 22, 38]];

    /// <summary>Square fields side by side, given row by row from the bottom: blue below zero, red above, and white for NaN. Each has its own scale.</summary>
    public static void Fields(string path, params double[][] fields)
    {
        int side = (int)Math.Round(Math.Sqrt(fields[0].Length)), zoom = Math.Max(1, 400 / side), panel = side * zoom;
        double[] peaks = [.. fields.Select(field => field.Where(double.IsFinite).Max(Math.Abs))];
        Write(path, (fields.Length * (panel + Gap)) - Gap, panel, (x, y) =>
        {
            var (index, column) = Math.DivRem(x, panel + Gap);
            return column < panel ? Colour(fields[index][(y / zoom * side) + (column / zoom)] / peaks[index]) : White;
        });
    }

    /// <summary>Curves over a shared, evenly spaced axis, on one scale, with the zero line.</summary>
    public static void Curves(string path, params double[][] curves)
    {
        const int Width = 800, Height = 400;
        double top = Math.Max(0, curves.Max(curve => curve.Max())), bottom = Math.Min(0, curves.Min(curve => curve.Min()));
        double Row(double value) => Gap + ((value - bottom) / (top - bottom) * (Height - (2 * Gap)));
        double At(double[] curve, int x) => Row(curve[Math.Min(x * curve.Length / Width, curve.Length - 1)]);
        Write(path, Width, Height, (x, y) =>
        {
            int hit = Array.FindIndex(curves, curve => y >= Math.Min(At(curve, x), At(curve, x + 1)) - 1 && y <= Math.Max(At(curve, x), At(curve, x + 1)) + 1);
            return hit >= 0 ? Colours[hit % 2 == 0 ? 0 : ^1] : y == (int)Row(0) ? [150, 150, 150] : White;
        });
    }

    private static byte[] Colour(double value)
    {
        if (double.IsNaN(value))
        {
            return White;
        }

        double place = (value + 1) / 2 * (Colours.Length - 1);
        int below = Math.Min((int)place, Colours.Length - 2);
        return [.. Colours[below].Zip(Colours[below + 1], (from, to) => (byte)double.Lerp(from, to, place - below))];
    }

    private static void Write(string path, int width, int height, Func<int, int, byte[]> pixel)
    {
        byte[] rgb = [.. Enumerable.Range(0, width * height).SelectMany(index => pixel(index % width, height - 1 - (index / width)))];
        using var file = File.Create(path);
        new ImageWriter().WritePng(rgb, width, height, ColorComponents.RedGreenBlue, file);
        Console.WriteLine($"Wrote {path}");
    }
}
