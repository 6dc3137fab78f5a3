using System.Numerics;
using Bura.Discretization;

namespace Bura.Formats.Pictures;

/// <summary>Paints the cells of a mesh within a frame, with the nearest in front.</summary>
internal sealed class MeshPainter(Canvas canvas, Frame frame, Func<Position, Vector3> project, Scale colours)
{
    private const float SegmentWidth = 3.5f;

    // Lets both triangles claim a sample on their common edge, so that no seam shows.
    private const double EdgeSlack = -1e-6;

    private readonly Vector3 firstSample = new Vector3(frame.Left, frame.Top, 0) * Canvas.Samples;
    private readonly Vector3 lastSample = new Vector3(frame.Right, frame.Bottom, 0) * Canvas.Samples;
    private readonly List<(Position At, double Value)> polygon = [];

    public void Paint(Mesh mesh, double[] values, Func<Position, double> shade)
    {
        if (mesh.Dimension == 3)
        {
            PaintSolid(mesh, values, shade);
            return;
        }

        for (int cell = 0; cell < mesh.CellCount; cell++)
        {
            polygon.Clear();
            foreach (int vertex in mesh.VerticesOf(cell))
            {
                polygon.Add((mesh.PositionOf(vertex), values[vertex]));
            }

            PaintPolygon(shade);
        }
    }

    // The half of the boundary behind the middle plane, and that plane's section of each cell.
    private void PaintSolid(Mesh mesh, double[] values, Func<Position, double> shade)
    {
        double cut = mesh.BoundingBox().Centre.Y;
        bool IsKept(int vertex) => mesh.PositionOf(vertex).Y >= cut;
        void AddCrossing(int from, int to)
        {
            if (IsKept(from) != IsKept(to))
            {
                Position start = mesh.PositionOf(from), edge = mesh.PositionOf(to).Minus(start);
                double share = (cut - start.Y) / edge.Y;
                polygon.Add((start.Plus(edge.Times(share)), double.Lerp(values[from], values[to], share)));
            }
        }

        foreach (int[] face in mesh.Rim.Faces.Chunk(3))
        {
            polygon.Clear();
            for (int i = 0; i < face.Length; i++)
            {
                if (IsKept(face[i]))
                {
                    polygon.Add((mesh.PositionOf(face[i]), values[face[i]]));
                }

                AddCrossing(face[i], face[(i + 1) % face.Length]);
            }

            PaintPolygon(shade);
        }

        for (int cell = 0; cell < mesh.CellCount; cell++)
        {
            ReadOnlySpan<int> vertices = mesh.VerticesOf(cell);
            polygon.Clear();
            for (int i = 0; i < vertices.Length; i++)
            {
                foreach (int later in vertices[(i + 1)..])
                {
                    AddCrossing(vertices[i], later);
                }
            }

            PaintPolygon(_ => 0);
        }
    }

    // At most four corners, of a convex polygon: all its triangles together cover it, whatever their order.
    private void PaintPolygon(Func<Position, double> shade)
    {
        if (polygon.Exists(corner => !double.IsFinite(corner.Value)))
        {
            return;
        }

        if (polygon is [var from, var to])
        {
            Colour At(float share) => Colour.OnScale(colours.ShareOf(double.Lerp(from.Value, to.Value, share)));
            Vector3 start = project(from.At), end = project(to.At);
            canvas.Line(new(start.X, start.Y), new(end.X, end.Y), SegmentWidth, At, frame);
            return;
        }

        for (int first = 0; first < (polygon.Count == 3 ? 1 : polygon.Count); first++)
        {
            PaintTriangle(first, (first + 1) % polygon.Count, (first + 2) % polygon.Count, shade);
        }
    }

    private void PaintTriangle(int i, int j, int k, Func<Position, double> shade)
    {
        Position origin = polygon[i].At;
        double darkness = shade(polygon[j].At.Minus(origin).Cross(polygon[k].At.Minus(origin)));
        Vector3 a = project(origin) * Canvas.Samples;
        Vector3 b = project(polygon[j].At) * Canvas.Samples, c = project(polygon[k].At) * Canvas.Samples;
        Vector3 low = Vector3.Max(Vector3.Min(a, Vector3.Min(b, c)), firstSample);
        Vector3 high = Vector3.Min(Vector3.Max(a, Vector3.Max(b, c)), lastSample);
        double area = Area(a, b, c.X, c.Y);
        for (int row = (int)Math.Min(low.Y, Canvas.Height * Canvas.Samples); row < high.Y; row++)
        {
            for (int column = (int)Math.Min(low.X, Canvas.Width * Canvas.Samples); column < high.X; column++)
            {
                double onA = Area(b, c, column + 0.5, row + 0.5) / area;
                double onB = Area(c, a, column + 0.5, row + 0.5) / area;
                double onC = 1 - onA - onB;
                if (onA >= EdgeSlack && onB >= EdgeSlack && onC >= EdgeSlack)
                {
                    double value = (onA * polygon[i].Value) + (onB * polygon[j].Value) + (onC * polygon[k].Value);
                    Colour colour = Colour.OnScale(colours.ShareOf(value)).Towards(default, darkness);
                    canvas.Cover(column, row, (float)((onA * a.Z) + (onB * b.Z) + (onC * c.Z)), colour);
                }
            }
        }
    }

    // Twice the signed area of a triangle.
    private static double Area(Vector3 from, Vector3 to, double x, double y) =>
        (((double)to.X - from.X) * (y - from.Y)) - (((double)to.Y - from.Y) * (x - from.X));
}
