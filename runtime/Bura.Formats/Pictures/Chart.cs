using System.Numerics;

namespace Bura.Formats.Pictures;

/// <summary>A canvas with the furniture of a plot: its title, axes and colour scale.</summary>
internal sealed class Chart : IDisposable
{
    private const float TickLength = 5;
    private const float Gap = 9;
    private const float TitleGap = 26;
    private const float BarWidth = 20;
    private const float ShortestBar = 240;

    // The room that a tick's label needs along its axis.
    private const float RoomAcross = 80;
    private const float RoomUp = 45;

    public Chart() => Letters = new Lettering(Canvas);

    /// <summary>Where a plot may lie, leaving room for labels and a colour scale.</summary>
    public static Frame BesideScale => new(100.5f, 55.5f, Canvas.Width - 245, Canvas.Height - 125);

    /// <summary>The same without a colour scale.</summary>
    public static Frame Whole => BesideScale with { Width = Canvas.Width - 135 };

    public Canvas Canvas { get; } = new();

    public Lettering Letters { get; }

    public void Title(string title, Frame plot)
    {
        float size = Lettering.TitleSize;
        size *= Math.Min(1, (Canvas.Width - (2 * Gap)) / Letters.WidthOf(title, size));
        Letters.Write(title, new(Canvas.Width / 2f, Math.Min(plot.Top, BarBeside(plot).Top) - TitleGap), size);
    }

    public void Grid(Frame plot, Scale across, Scale up)
    {
        foreach (double share in across.Ticks((int)(plot.Width / RoomAcross)).Select(t => across.ShareOf(t.Value)))
        {
            Canvas.Line(plot.At(share, 0), plot.At(share, 1), 1, Colour.Faint);
        }

        foreach (double share in up.Ticks((int)(plot.Height / RoomUp)).Select(tick => up.ShareOf(tick.Value)))
        {
            Canvas.Line(plot.At(0, share), plot.At(1, share), 1, Colour.Faint);
        }
    }

    public void Axes(Frame plot, Scale across, string acrossLabel, Scale up, string upLabel)
    {
        Canvas.Outline(plot);
        Axis(plot.At(0, 0), plot.At(1, 0), Vector2.UnitY, across, acrossLabel);
        Axis(plot.At(0, 0), plot.At(0, 1), -Vector2.UnitX, up, upLabel);
    }

    public void ColourScale(Frame plot, Scale values, string label)
    {
        Frame bar = BarBeside(plot);
        Canvas.Fill(bar, Colour.OnScale);
        Canvas.Outline(bar);
        Axis(bar.At(1, 0), bar.At(1, 1), Vector2.UnitX, values, label);
    }

    /// <summary>Draws an axis in any direction, with its ticks and label on the side that is outwards.</summary>
    public void Axis(Vector2 from, Vector2 to, Vector2 outwards, Scale scale, string label)
    {
        bool isUpright = outwards.Y == 0;
        float align = (1 - outwards.X) / 2, reach = Lettering.TickSize;
        Vector2 toText = outwards * (Gap + (Math.Abs(outwards.Y) * Gap));
        Canvas.Line(from, to, 1, Colour.Ink);
        int most = (int)(Vector2.Distance(from, to) / (isUpright ? RoomUp : RoomAcross));
        foreach (var (value, text) in scale.Ticks(most))
        {
            Vector2 at = Vector2.Lerp(from, to, (float)scale.ShareOf(value));
            Canvas.Line(at, at + (outwards * TickLength), 1, Colour.Ink);
            Letters.Write(text, at + toText, Lettering.TickSize, align);
            reach = Math.Max(reach, Math.Abs(outwards.X) * Letters.WidthOf(text, Lettering.TickSize));
        }

        Vector2 middle = ((from + to) / 2) + toText + (outwards * (reach + (Lettering.LabelSize * 0.75f)));
        Letters.Write(label, middle, Lettering.LabelSize, upwards: isUpright && label.Length > 1);
    }

    public void Dispose() => Letters.Dispose();

    private static Frame BarBeside(Frame plot)
    {
        float height = Math.Max(plot.Height, ShortestBar);
        return new(plot.Right + BarWidth, plot.Top + ((plot.Height - height) / 2), BarWidth, height);
    }
}
