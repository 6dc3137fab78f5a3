using System.Numerics;
using Bura.Discretization;
using Bura.Discretization.Geometry;

namespace Bura.Formats.Pictures;

/// <summary>A parallel view of a box from the side of low y, a little to the right and above, with z up.</summary>
internal sealed class SlantedView
{
    private const double Turn = 0.5;
    private const double Tilt = 0.42;

    // Enough to show the shape, and little enough to leave the colours true to their scale.
    private const double DeepestShade = 0.3;

    // The ticks of the y axis stand between the box and the colour scale.
    private const float RoomForTicks = 45;

    private static readonly Position Right = new(Math.Cos(Turn), Math.Sin(Turn));
    private static readonly Position Eye =
        new(Math.Sin(Turn) * Math.Cos(Tilt), -Math.Cos(Turn) * Math.Cos(Tilt), Math.Sin(Tilt));

    private static readonly Position Up = Eye.Cross(Right);

    private readonly Box box;
    private readonly Vector2 centre;
    private readonly double zoom;

    public SlantedView(Box box, Frame frame)
    {
        this.box = box;
        frame = frame with { Width = frame.Width - RoomForTicks };
        centre = frame.At(0.5, 0.5);
        zoom = Math.Min(frame.Width / Extent(Right), frame.Height / Extent(Up));

        double Extent(Position along) =>
            box.Sides.Dot(new(Math.Abs(along.X), Math.Abs(along.Y), Math.Abs(along.Z)));
    }

    /// <summary>How much darker a face with this normal is than one that looks at the eye.</summary>
    public static double Shade(Position normal)
    {
        double facing = Math.Abs(normal.Dot(Eye)) / normal.Length();
        return facing >= 0 ? DeepestShade * (1 - facing) * (1 - facing) : 0;
    }

    /// <summary>The pixel of a point, and how near it is to the eye.</summary>
    public Vector3 Project(Position point)
    {
        Position offset = point.Minus(box.Centre).Times(zoom);
        return new(centre.X + (float)offset.Dot(Right), centre.Y - (float)offset.Dot(Up), (float)offset.Dot(Eye));
    }

    /// <summary>The edges of the floor and of the two walls behind.</summary>
    public void DrawBack(Chart chart)
    {
        Vector2[] path =
        [
            Corner(0, 0, 0), Corner(0, 0, 1), Corner(0, 1, 1), Corner(1, 1, 1), Corner(1, 1, 0), Corner(0, 1, 0),
            Corner(0, 1, 1), Corner(0, 1, 0), Corner(0, 0, 0),
        ];
        foreach (var (from, to) in path.Zip(path.Skip(1)))
        {
            chart.Canvas.Line(from, to, 1, Colour.Faint);
        }
    }

    public void DrawAxes(Chart chart, string[] labels)
    {
        Scale Along(int axis) => new(box.Lower[axis], box.Upper[axis]);
        chart.Axis(Corner(0, 0, 0), Corner(1, 0, 0), Vector2.Normalize(new(-1, 3)), Along(0), labels[0]);
        chart.Axis(Corner(1, 0, 0), Corner(1, 1, 0), Vector2.Normalize(new(3, 1)), Along(1), labels[1]);
        chart.Axis(Corner(0, 0, 0), Corner(0, 0, 1), -Vector2.UnitX, Along(2), labels[2]);
    }

    private Vector2 Corner(int x, int y, int z)
    {
        Vector3 pixel = Project(box.Lower.Plus(new(x * box.Sides.X, y * box.Sides.Y, z * box.Sides.Z)));
        return new(pixel.X, pixel.Y);
    }
}
