using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace Bura.Tool;

/// <summary>Error against degree, with a colour for each α and a dash pattern for each q and δ.</summary>
internal static class ConvergencePlot
{
    private static readonly LineStyle[] Dashes =
        [LineStyle.Solid, LineStyle.Dash, LineStyle.Dot, LineStyle.DashDot, LineStyle.LongDash];

    public static string Draw(Entry[] entries)
    {
        EntrySpecification[] all = [.. entries.Select(entry => entry.Specification)];
        List<ExactNumber> alphas = [.. all.Select(specification => specification.Alpha).Distinct()];
        var settings = all.Select(specification => (specification.Q, specification.Delta)).Distinct().ToList();
        PlotModel model = Svg.Model(
            $"Error of the {all[0].KindName} against its degree",
            "g(t) = t^alpha/(1 + q t^alpha) on [delta, 1]");
        var curves = entries.GroupBy(entry =>
            (entry.Specification.Alpha, entry.Specification.Q, entry.Specification.Delta));
        foreach (var group in curves)
        {
            var (alpha, q, delta) = group.Key;
            OxyColor colour = Svg.Colours[alphas.IndexOf(alpha) % Svg.Colours.Length];
            var line = new LineSeries
            {
                Title = $"alpha = {alpha}, q = {q}, delta = {delta}",
                Color = colour,
                LineStyle = Dashes[settings.IndexOf((q, delta)) % Dashes.Length],
                MarkerType = MarkerType.Circle,
                MarkerFill = colour,
                MarkerSize = 2.5,
            };
            var points = group.Select(entry => new DataPoint(entry.Specification.Degree, Decades(entry)));
            line.Points.AddRange(points.OrderBy(point => point.X));
            model.Series.Add(line);
        }

        LinearAxis degrees = Svg.Axis(AxisPosition.Bottom, "degree k");
        degrees.Minimum = all.Min(specification => specification.Degree) - 0.5;
        degrees.Maximum = all.Max(specification => specification.Degree) + 0.5;
        degrees.MinimumMajorStep = degrees.MinimumMinorStep = 1;
        model.Axes.Add(degrees);
        double lowest = Math.Floor(entries.Min(Decades));
        double highest = Math.Floor(entries.Max(Decades)) + 1;
        model.Axes.Add(Svg.DecadeAxis(AxisPosition.Left, "error", lowest, highest));
        model.Legends.Add(new Legend
        {
            LegendPlacement = LegendPlacement.Outside,
            LegendSymbolLength = 32,
            LegendLineSpacing = 6,
        });
        return Svg.Export(model);
    }

    private static double Decades(Entry entry)
    {
        int whole = Decimals.Magnitude(entry.Error);
        return whole + Math.Log10(entry.Error.ScaleByPowerOfTen(-whole).ToDouble());
    }
}
