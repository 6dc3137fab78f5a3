using System.Numerics;
using Bura.Formats.Pictures;

namespace Bura.Formats;

/// <summary>Curves on one pair of axes, with a legend.</summary>
/// <param name="title">The line above the plot.</param>
public sealed class CurvePanel(string title) : Panel(title)
{
    private const float LineWidth = 2.2f;
    private const float LegendRow = 24;
    private const float LegendSample = 30;
    private const float LegendGap = 10;

    // Keeps a curve off the frame.
    private const double Headroom = 0.05;

    private readonly List<(string Name, double[] X, double[] Values)> curves = [];

    /// <summary>Whether the values have a logarithmic axis. Those that are not positive are then left out.</summary>
    public bool IsLogarithmic { get; init; }

    /// <summary>Whether x has a logarithmic axis. Points where it is not positive are then left out.</summary>
    public bool IsXLogarithmic { get; init; }

    /// <summary>Adds a curve through points, with a gap at each NaN, and returns this panel.</summary>
    /// <param name="name">Its name in the legend; an empty one is left out.</param>
    /// <param name="x">The first coordinate of each point.</param>
    /// <param name="values">The value at each point.</param>
    /// <exception cref="InvalidInputException">The lengths differ.</exception>
    public CurvePanel Add(string name, ReadOnlySpan<double> x, ReadOnlySpan<double> values)
    {
        ArgumentNullException.ThrowIfNull(name);
        Discretization.Geometry.Require.Length(values.Length, x.Length, "point");
        curves.Add((name, x.ToArray(), values.ToArray()));
        return this;
    }

    internal override void Draw(Chart chart)
    {
        Frame plot = Chart.Whole;
        Scale across = Scale.Around(curves.SelectMany(curve => curve.X), IsXLogarithmic);
        Scale up = ValueRange is { } range
            ? Scale.Given(range, IsLogarithmic)
            : Scale.Around(curves.SelectMany(curve => curve.Values), IsLogarithmic).Widened(Headroom);
        chart.Grid(plot, across, up);
        var drawn = new List<Vector2>();
        for (int curve = 0; curve < curves.Count; curve++)
        {
            var (_, x, values) = curves[curve];
            Vector2[] points = [.. x.Zip(values, (at, value) => plot.At(across.ShareOf(at), up.ShareOf(value)))];
            foreach (var (from, to) in points.Zip(points.Skip(1)))
            {
                if (float.IsFinite(Vector2.Distance(from, to)))
                {
                    chart.Canvas.Line(from, to, LineWidth, Colour.OfCurve(curve), plot);
                }
            }

            drawn.AddRange(points);
        }

        chart.Axes(plot, across, XLabel, up, ValueLabel);
        chart.Title(Title, plot);
        DrawLegend(chart, plot, drawn);
    }

    // In the corner where it hides the fewest points.
    private void DrawLegend(Chart chart, Frame plot, List<Vector2> points)
    {
        int[] named = [.. Enumerable.Range(0, curves.Count).Where(curve => curves[curve].Name.Length > 0)];
        if (named.Length == 0)
        {
            return;
        }

        float text = named.Max(curve => chart.Letters.WidthOf(curves[curve].Name, Lettering.TickSize));
        float width = text + LegendSample + (3 * LegendGap), height = (named.Length * LegendRow) + LegendGap;
        float[] lefts = [plot.Right - width - LegendGap, plot.Left + LegendGap];
        float[] tops = [plot.Top + LegendGap, plot.Bottom - height - LegendGap];
        Frame legend = tops
            .SelectMany(top => lefts.Select(left => new Frame(left, top, width, height)))
            .MinBy(corner => points.Count(corner.Holds));
        chart.Canvas.Fill(legend, _ => Colour.Paper);
        chart.Canvas.Outline(legend);
        var start = new Vector2(legend.Left + LegendGap, legend.Top + ((LegendGap + LegendRow) / 2));
        foreach (int curve in named)
        {
            Vector2 end = start with { X = start.X + LegendSample };
            chart.Canvas.Line(start, end, LineWidth, Colour.OfCurve(curve));
            chart.Letters.Write(curves[curve].Name, end with { X = end.X + LegendGap }, Lettering.TickSize, align: 0);
            start.Y += LegendRow;
        }
    }
}
