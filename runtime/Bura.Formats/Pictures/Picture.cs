using Bura.Files;
using Bura.Formats.Input;
using Bura.Formats.Pictures;
using StbImageWriteSharp;

namespace Bura.Formats;

/// <summary>Draws plots with titles, axes and scales as a PNG file. It needs no font or native library.</summary>
public static class Picture
{
    private const int BytesInPixel = 3;

    // Blank rows are cut from the top and the bottom, down to this margin.
    private const int Margin = 10;

    /// <summary>Draws panels side by side. A failure leaves an existing file as it was.</summary>
    /// <exception cref="InvalidInputException">There is no panel, or the file cannot be written.</exception>
    public static void Write(string path, params Panel[] panels)
    {
        ArgumentNullException.ThrowIfNull(panels);
        FormatNames.Require(path, ".png");
        if (panels.Length == 0)
        {
            throw InvalidInputException.Because(InputFault.WrongSize, $"The picture is empty. Give a panel.");
        }

        int width = panels.Length * Canvas.Width, rowBytes = width * BytesInPixel;
        var pixels = new byte[rowBytes * Canvas.Height];
        for (int i = 0; i < panels.Length; i++)
        {
            using var chart = new Chart();
            panels[i].Draw(chart);
            Copy(chart.Canvas, pixels.AsSpan(i * Canvas.Width * BytesInPixel), rowBytes);
        }

        int top = Math.Max(0, (pixels.AsSpan().IndexOfAnyExcept(byte.MaxValue) / rowBytes) - Margin);
        int end = Math.Min(Canvas.Height, (pixels.AsSpan().LastIndexOfAnyExcept(byte.MaxValue) / rowBytes) + Margin);
        byte[] kept = pixels[(top * rowBytes)..(end * rowBytes)];
        OutputFile.Write(
            path, stream => new ImageWriter().WritePng(kept, width, end - top, ColorComponents.RedGreenBlue, stream));
    }

    private static void Copy(Canvas canvas, Span<byte> pixels, int rowBytes)
    {
        for (int y = 0; y < Canvas.Height; y++)
        {
            for (int x = 0; x < Canvas.Width; x++)
            {
                int first = (y * rowBytes) + (x * BytesInPixel);
                (pixels[first], pixels[first + 1], pixels[first + 2]) = canvas.Pixel(x, y);
            }
        }
    }
}
