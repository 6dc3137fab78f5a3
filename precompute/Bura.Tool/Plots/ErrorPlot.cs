using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace Bura.Tool;

/// <summary>One entry's error over its interval, with the points where it alternates.</summary>
internal static class ErrorPlot
{
    // About one sample for each pixel, but never so few that a lobe shows corners.
    private const int Samples = 800;
    private const int LeastSamplesPerLobe = 10;

    // Over less than two decades a linear axis is clearer.
    private const double LeastLinearDelta = 0.01;

    // Near the smallest double.
    private const double LowestDecade = -320;

    // More dots than this would touch at their full size.
    private const int MostLargeDots = 60;

    // Room for the outermost dots, as a share of the axis.
    private const double EdgeShare = 0.015;

    public static string Draw(Entry entry, CancellationToken cancellation)
    {
        EntrySpecification specification = entry.Specification;
        double[] points = [.. entry.ExtremalPoints.Select(point => point.ToDouble())];

        bool isLinear = points[0] > LeastLinearDelta;
        double[] places = [.. points.Select(point => isLinear ? point : Math.Log10(point))];
        if (points[0] == 0)
        {
            // On a logarithmic axis, t = 0 is drawn where t^α has fallen a hundredfold from the next point.
            places[0] = Math.Max(LowestDecade, places[1] - (2 / specification.Alpha.ToDouble()));
        }

        var curve = new ErrorCurve(entry);
        var line = new LineSeries { Color = Svg.Colours[0], StrokeThickness = 1.6 };
        double[] knots = points[^1] < 1 ? [.. places, isLinear ? 1 : 0] : places;
        int perLobe = Math.Max(LeastSamplesPerLobe, Samples / knots.Length);
        for (int i = 0; i <= perLobe * (knots.Length - 1); i++)
        {
            cancellation.ThrowIfCancellationRequested();
            var (lobe, step) = Math.DivRem(i, perLobe);
            double place = step == 0 ? knots[lobe] : knots[lobe] + ((knots[lobe + 1] - knots[lobe]) * step / perLobe);
            line.Points.Add(new DataPoint(place, curve.At(isLinear ? place : Math.Pow(10, place), entry.Error)));
        }

        var peaks = new ScatterSeries
        {
            MarkerType = MarkerType.Circle,
            MarkerFill = Svg.Colours[1],
            MarkerSize = points.Length > MostLargeDots ? 2.5 : 4,
        };
        peaks.Points.AddRange(points.Select((point, j) => new ScatterPoint(places[j], curve.At(point, entry.Error))));

        PlotModel model = Svg.Model(
            specification.ToString(),
            $"E = {Decimals.Format(entry.Error, 6)}; dots mark the {points.Length} alternation points");
        double margin = EdgeShare * (knots[^1] - knots[0]);
        string title = points[0] == 0 ? "t (the first dot is at t = 0)" : "t";
        model.Axes.Add(isLinear
            ? Svg.Axis(AxisPosition.Bottom, title)
            : Svg.DecadeAxis(AxisPosition.Bottom, title, knots[0] - margin, margin));
        LinearAxis vertical = Svg.Axis(AxisPosition.Left, specification.IsRelative ? "(r/g - 1) / E" : "(r - g) / E");
        (vertical.Minimum, vertical.Maximum, vertical.MajorStep) = (-1.15, 1.15, 0.5);
        model.Axes.Add(vertical);
        model.Series.Add(line);
        model.Series.Add(peaks);
        return Svg.Export(model);
    }
}
