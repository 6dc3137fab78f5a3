using System.Numerics;
using Bura.Discretization;
using Bura.Discretization.Geometry;
using Bura.Formats.Pictures;

namespace Bura.Formats;

/// <summary>
/// Values on a mesh, in colours. A flat mesh is seen from above and any other from an angle. A solid is cut open, and
/// an interval becomes a curve.
/// </summary>
public sealed class FieldPanel : Panel
{
    // A thinner domain is stretched, or nothing could be seen on it.
    private const double MostAspect = 12;
    private const float MarkWidth = 3.5f;

    private readonly Mesh mesh;
    private readonly double[] values;

    /// <summary>Describes the plot.</summary>
    /// <param name="title">The line above it.</param>
    /// <param name="mesh">The mesh.</param>
    /// <param name="values">One for each vertex. A cell with a NaN is left blank.</param>
    /// <exception cref="InvalidInputException">The number of values is wrong.</exception>
    public FieldPanel(string title, Mesh mesh, ReadOnlySpan<double> values)
        : base(title)
    {
        ArgumentNullException.ThrowIfNull(mesh);
        Require.Length(values.Length, mesh.VertexCount, "vertex");
        (this.mesh, this.values) = (mesh, values.ToArray());
    }

    /// <summary>The name of the second coordinate; "y" by default.</summary>
    public string YLabel { get; init; } = "y";

    /// <summary>Two corners of the part of a flat mesh to show; by default, all of it.</summary>
    public (Position Lower, Position Upper)? Window { get; init; }

    /// <summary>Points to mark with dots on a flat mesh, such as the places of observations.</summary>
    public IReadOnlyList<Position> Marks { get; init; } = [];

    internal override void Draw(Chart chart)
    {
        if (mesh.SpaceDimension == 1)
        {
            AsCurve().Draw(chart);
            return;
        }

        Box box = mesh.BoundingBox();
        string[] labels = [XLabel, YLabel, "z"];
        int flatAxis = Array.FindLastIndex([box.Sides.X, box.Sides.Y, box.Sides.Z], side => side == 0);
        if (flatAxis >= 0)
        {
            DrawFlat(chart, Window is var (lower, upper) ? new Box(lower, upper) : box, flatAxis, labels);
            return;
        }

        Scale colours = ColoursOf(_ => true);
        var view = new SlantedView(box, Chart.BesideScale);
        view.DrawBack(chart);
        new MeshPainter(chart.Canvas, Chart.BesideScale, view.Project, colours).Paint(mesh, values, SlantedView.Shade);
        view.DrawAxes(chart, labels);
        chart.ColourScale(Chart.BesideScale, colours, ValueLabel);
        string cut = FormattableString.Invariant($" (cut at {YLabel} = {box.Centre.Y:G4})");
        chart.Title(mesh.Dimension == 3 ? Title + cut : Title, Chart.BesideScale);
    }

    private void DrawFlat(Chart chart, Box box, int flatAxis, string[] labels)
    {
        int first = flatAxis == 0 ? 1 : 0, second = flatAxis == 2 ? 1 : 2;
        double headroom = mesh.Dimension == 1 ? 0.03 : 0;
        Scale across = Scale.Around([box.Lower[first], box.Upper[first]]).Widened(headroom);
        Scale up = Scale.Around([box.Lower[second], box.Upper[second]]).Widened(headroom);
        Frame plot = Chart.BesideScale.WithAspect(Math.Clamp(across.Span / up.Span, 1 / MostAspect, MostAspect));
        Vector2 Pixel(Position p) => plot.At(across.ShareOf(p[first]), up.ShareOf(p[second]));

        Scale colours = ColoursOf(p => Window is null || plot.Holds(Pixel(p)));
        new MeshPainter(chart.Canvas, plot, p => new(Pixel(p), 0), colours).Paint(mesh, values, shade: _ => 0);
        foreach (Vector2 mark in Marks.Select(Pixel))
        {
            chart.Canvas.Line(mark, mark, MarkWidth, Colour.Ink, plot);
        }

        chart.Axes(plot, across, labels[first], up, labels[second]);
        chart.ColourScale(plot, colours, ValueLabel);
        chart.Title(Title, plot);
    }

    private Scale ColoursOf(Func<Position, bool> isShown)
    {
        var shown = Enumerable.Range(0, values.Length)
            .Where(vertex => mesh.Topology.IsUsed(vertex) && isShown(mesh.PositionOf(vertex)));
        return ValueRange is { } range ? Scale.Given(range) : Scale.Around(shown.Select(vertex => values[vertex]));
    }

    // The segments come in any order, so each is a piece of the curve by itself.
    private CurvePanel AsCurve()
    {
        double[] Pieces(Func<int, double> at) =>
            [.. mesh.AllCells.ToArray().Chunk(2).SelectMany(ends => new[] { at(ends[0]), at(ends[1]), double.NaN })];
        return new CurvePanel(Title) { XLabel = XLabel, ValueLabel = ValueLabel, ValueRange = ValueRange }
            .Add("", Pieces(vertex => mesh.PositionOf(vertex).X), Pieces(vertex => values[vertex]));
    }
}
