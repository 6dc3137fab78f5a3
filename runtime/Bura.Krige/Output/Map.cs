using Bura.Discretization;
using Bura.Formats;
using Bura.Krige.Input;
using Bura.Krige.Options;

namespace Bura.Krige.Output;

/// <summary>The labelled picture: all of a mesh that was given, or else the part that holds the rows.</summary>
internal sealed class Map
{
    // More dots would hide the colours.
    private const int MostMarks = 1500;

    // The picture reaches this share of the rows' extent beyond them, so that no dot lies on the frame.
    private const double Border = 0.02;

    // Cells along each axis of a curve, a map and a solid: about as fine as each is drawn.
    private static readonly int[] RasterCells = [1000, 240, 24];

    private readonly Request request;
    private readonly string[] labels;
    private readonly Position[] marks;
    private readonly (Position Lower, Position Upper)? window;

    public Map(Request request, Survey survey)
    {
        (this.request, labels, Canvas) = (request, survey.System.Names, survey.Mesh);
        Position[] points = request.IsSphere ? Unwrapped(survey.Coordinates) : survey.Coordinates;
        marks = survey.Observations.Count <= MostMarks ? points[..survey.Observations.Count] : [];
        int dimension = survey.Mesh.Dimension;
        var box = FrameAround(points, dimension);
        if (request.IsSphere)
        {
            double south = Math.Max(box.Lower.Y, -90), north = Math.Min(box.Upper.Y, 90);
            Canvas = Raster(box.Lower with { Y = south }, box.Upper with { Y = north }, dimension);
        }
        else if (request.Mesh is null && dimension == 2)
        {
            window = box;
        }
        else if (request.Mesh is null)
        {
            Canvas = Raster(box.Lower, box.Upper, dimension);
        }
    }

    /// <summary>The field's own mesh, or a raster in the table's coordinates.</summary>
    public Mesh Canvas { get; }

    /// <summary>The columns are the mean, the standard deviation, and then any samples.</summary>
    public void Draw(string path, (string Name, double[] Values)[] columns) =>
        Picture.Write(path, [.. columns.Select((column, i) => new FieldPanel(TitleOf(i), Canvas, column.Values)
        {
            XLabel = labels[0],
            YLabel = labels.Length > 1 ? labels[1] : "y",
            ValueLabel = request.Value,
            Window = window,
            Marks = marks,
        })]);

    private static (Position Lower, Position Upper) FrameAround(Position[] points, int dimension)
    {
        var lower = new Position(points.Min(p => p.X), points.Min(p => p.Y), points.Min(p => p.Z));
        var upper = new Position(points.Max(p => p.X), points.Max(p => p.Y), points.Max(p => p.Z));
        double[] sides = [upper.X - lower.X, upper.Y - lower.Y, upper.Z - lower.Z];
        double diagonal = Math.Sqrt(sides.Sum(side => side * side));
        double border = Border * (diagonal > 0 ? diagonal : 1);
        Position Moved(Position corner, double step) =>
            new(corner.X + step, corner.Y + (dimension > 1 ? step : 0), corner.Z + (dimension > 2 ? step : 0));
        return (Moved(lower, -border), Moved(upper, border));
    }

    private static Mesh Raster(Position lower, Position upper, int dimension) =>
        new Grid(lower, upper, [.. Enumerable.Repeat(RasterCells[dimension - 1], dimension)]).Triangulate();

    /// <summary>Puts the map's edges in the widest gap between longitudes, which need not be the date line.</summary>
    private static Position[] Unwrapped(Position[] points)
    {
        const double Turn = 360, HalfTurn = 180, LeastGap = 30;
        double[] sorted = [.. points.Select(point => Math.IEEERemainder(point.X, Turn)).Order()];
        var (gap, west) = sorted.Zip(sorted.Prepend(sorted[^1] - Turn), (next, x) => (next - x, next)).Max();
        double centre = gap < LeastGap ? 0 : west + HalfTurn - (gap / 2);
        return Array.ConvertAll(points, p => p with { X = centre + Math.IEEERemainder(p.X - centre, Turn) });
    }

    private string TitleOf(int column) => column switch
    {
        0 => $"{request.Value}: mean",
        1 => $"{request.Value}: standard deviation",
        _ => $"{request.Value}: sample {column - 1}",
    };
}
