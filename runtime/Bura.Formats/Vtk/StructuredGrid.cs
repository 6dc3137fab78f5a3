using Bura.Formats.Input;
using Bura.Formats.Meshes;

namespace Bura.Formats.Vtk;

/// <summary>Spells out the points and cells that VTK's structured datasets leave implicit, with x fastest.</summary>
internal sealed class StructuredGrid(SourceFile file)
{
    // What a point takes once its cells are spelled out and cut, beyond what the draft counts for it.
    private const double BytesForPoint = 256 - MeshDraft.BytesForPoint;

    private static readonly byte[] TypeOfDimension =
        [VtkCellTypes.PolyVertex, VtkCellTypes.Line, VtkCellTypes.Pixel, VtkCellTypes.Voxel];

    private int[] counts = [];
    private int[] strides = [];
    private long[] firstLayers = [];

    public double[] Origin { get; set; } = [0, 0, 0];

    public double[] Spacing { get; set; } = [1, 1, 1];

    /// <summary>The coordinates along each axis of a rectilinear grid.</summary>
    public StoredNumbers?[] Layers { get; } = new StoredNumbers[3];

    private int PointCount => strides[2] * counts[2];

    /// <param name="extent">The first and the last layer along each axis.</param>
    public void SetExtent(long[] extent)
    {
        double[] lengths = [.. extent.Chunk(2).Select(ends => Math.Max(1, ends[1] - ends[0] + 1.0))];
        file.Allow(BytesForPoint * lengths[0] * lengths[1] * lengths[2]);
        counts = Array.ConvertAll(lengths, length => (int)length);
        strides = [1, counts[0], counts[0] * counts[1]];
        firstLayers = [extent[0], extent[2], extent[4]];
    }

    /// <summary>Gives a piece the cells, and the points if it has none. Without an extent there are neither.</summary>
    public void AddTo(VtkPiece piece)
    {
        if (counts.Length > 0)
        {
            piece.Points = piece.Points.Length > 0 ? piece.Points : Points();
            piece.Cells.Add(Cells());
        }
    }

    private StoredNumbers Points()
    {
        var points = new double[3 * PointCount];
        for (int i = 0; i < points.Length; i++)
        {
            points[i] = Coordinate(i / 3, i % 3);
        }

        return new(points);
    }

    private double Coordinate(int point, int axis)
    {
        if (Layers[axis] is { } given)
        {
            return Layer(point, axis) < given.Length ? given[Layer(point, axis)] : double.NaN;
        }

        return Origin[axis] + ((firstLayers[axis] + Layer(point, axis)) * Spacing[axis]);
    }

    private VtkCells Cells()
    {
        int[] axes = [.. Enumerable.Range(0, 3).Where(axis => counts[axis] > 1)];
        int[] corners = [0];
        foreach (int axis in axes)
        {
            corners = [.. corners, .. corners.Select(corner => corner + strides[axis])];
        }

        bool StartsCell(int point) => axes.All(axis => Layer(point, axis) < counts[axis] - 1);
        int[] firsts = [.. Enumerable.Range(0, PointCount).Where(StartsCell)];
        double[] nodes = [.. firsts.SelectMany(first => corners.Select(corner => (double)(first + corner)))];
        double[] ends = [.. firsts.Select((_, cell) => (cell + 1.0) * corners.Length)];
        return new VtkCells(new(nodes), new(ends)) { CommonType = TypeOfDimension[axes.Length] };
    }

    private int Layer(int point, int axis) => point / strides[axis] % counts[axis];
}
