namespace Bura.Formats.Vtk;

/// <summary>Spells out the points and cells that VTK's structured datasets leave implicit, with x fastest.</summary>
internal sealed class StructuredGrid(int[] counts)
{
    private static readonly byte[] TypeOfDimension =
        [VtkCellTypes.PolyVertex, VtkCellTypes.Line, VtkCellTypes.Pixel, VtkCellTypes.Voxel];

    private readonly int[] strides = [1, counts[0], counts[0] * counts[1]];

    private int PointCount => strides[2] * counts[2];

    public double[] Points(Func<int, int, double> coordinateOfLayer)
    {
        var points = new double[3 * PointCount];
        for (int i = 0; i < points.Length; i++)
        {
            points[i] = coordinateOfLayer(i % 3, Layer(i / 3, i % 3));
        }

        return points;
    }

    public VtkCells Cells()
    {
        int[] axes = [.. Enumerable.Range(0, 3).Where(axis => counts[axis] > 1)];
        int[] corners = [0];
        foreach (int axis in axes)
        {
            corners = [.. corners, .. corners.Select(corner => corner + strides[axis])];
        }

        double type = TypeOfDimension[axes.Length];
        bool StartsCell(int point) => axes.All(axis => Layer(point, axis) < counts[axis] - 1);
        int[] firsts = [.. Enumerable.Range(0, PointCount).Where(StartsCell)];
        return new VtkCells(
            [.. firsts.SelectMany(first => corners.Select(corner => (double)(first + corner)))],
            [.. firsts.Select((_, cell) => (cell + 1.0) * corners.Length)],
            [.. firsts.Select(_ => type)]);
    }

    private int Layer(int point, int axis) => point / strides[axis] % counts[axis];
}
