using Bura.Discretization.Geometry;
using Bura.Discretization.Refinement;

namespace Bura.Discretization;

/// <summary>
/// A conforming refinement of a mesh, with its regions and boundary parts. The old vertices keep their numbers, and the
/// new ones follow them. All lie on old edges, so the domain stays the polygon that it was. Immutable.
/// </summary>
public sealed class RefinedMesh : IMeshMap
{
    private readonly IDivision division;
    private readonly int oldCount;

    // The parts of each old cell lie together.
    private readonly int[] firstChild;
    private readonly int[] parents;

    internal RefinedMesh(Mesh coarse, IDivision division)
    {
        this.division = division;
        oldCount = coarse.VertexCount;
        int corners = coarse.Dimension + 1;
        var cells = new List<int>(2 * coarse.AllCells.Length);
        firstChild = new int[coarse.CellCount + 1];
        for (int cell = 0; cell < firstChild.Length - 1; cell++)
        {
            division.Divide(coarse.VerticesOf(cell), cells);
            firstChild[cell + 1] = cells.Count / corners;
        }

        parents = new int[firstChild[^1]];
        for (int cell = 0; cell < firstChild.Length - 1; cell++)
        {
            parents.AsSpan(firstChild[cell]..firstChild[cell + 1]).Fill(cell);
        }

        var names = new MeshNames(coarse.Names.Cells.Through(parents), MeshNames.Indices.Vertices);
        double[] coordinates = Interpolate(coarse.AllCoordinates, coarse.SpaceDimension);
        Mesh = new Mesh(coarse, coordinates, [.. cells], Divide(coarse.Rim.Faces, coarse.Dimension), names);
        Mesh = new Mesh(Mesh, [.. coarse.Groups.Select(Carry)], Mesh.Rim);
    }

    /// <summary>The finer mesh.</summary>
    public Mesh Mesh { get; }

    /// <summary>Halves every edge of some cells, and as many others as keep their neighbours in shape.</summary>
    /// <param name="mesh">Segments, triangles or tetrahedra.</param>
    /// <param name="cells">The cells to refine.</param>
    /// <exception cref="InvalidInputException">There is no such cell.</exception>
    public static RefinedMesh Bisect(Mesh mesh, ReadOnlySpan<int> cells)
    {
        ArgumentNullException.ThrowIfNull(mesh);
        return new(mesh, EdgeCuts.Halving(mesh, cells));
    }

    /// <summary>Halves every edge, which makes 2, 4 or 8 cells of each.</summary>
    public static RefinedMesh Subdivide(Mesh mesh)
    {
        ArgumentNullException.ThrowIfNull(mesh);
        return new(mesh, new Subdivision(mesh, new MeshEdges(mesh)));
    }

    /// <summary>Cuts the cells along a boundary or an interface into layers that grow thinner towards it.</summary>
    /// <param name="mesh">The mesh.</param>
    /// <param name="isOnSide">Says whether a vertex lies on that side.</param>
    /// <param name="layers">The new points on each edge that leaves the side, from 1 to 30.</param>
    /// <param name="grading">
    /// Point i lies at the share (i/(layers + 1)) to this power. It is at least 1, and the first share at least 1e-8.
    /// </param>
    /// <exception cref="InvalidInputException">A value is outside its range.</exception>
    public static RefinedMesh CutLayers(Mesh mesh, Func<Position, bool> isOnSide, int layers, double grading)
    {
        ArgumentNullException.ThrowIfNull(mesh);
        ArgumentNullException.ThrowIfNull(isOnSide);
        if (layers is < 1 or > 30 || !(grading >= 1 && Math.Pow(layers + 1, grading) <= 1e8))
        {
            throw InvalidInputException.Because(
                InputFault.BadSetting,
                $"There are {layers} layers with the grading {grading}.",
                "Give from 1 to 30 layers, and a grading from 1 on that leaves the first at least 1e-8 of its edge.");
        }

        bool[] side = [.. Enumerable.Range(0, mesh.VertexCount).Select(vertex => isOnSide(mesh.PositionOf(vertex)))];
        return new(mesh, new LayerCuts(mesh, side, layers, grading));
    }

    /// <summary>The old cell that a cell was cut from.</summary>
    /// <exception cref="InvalidInputException">There is no such cell.</exception>
    public int GetParent(int cell)
    {
        Require.Index(cell, parents.Length, "cell");
        return parents[cell];
    }

    /// <summary>The same piecewise linear function, at the vertices of the finer mesh.</summary>
    /// <exception cref="InvalidInputException">There is not one value for each old vertex.</exception>
    public double[] Interpolate(ReadOnlySpan<double> vertexValues)
    {
        Require.Length(vertexValues.Length, oldCount, "vertex");
        return Interpolate(vertexValues, width: 1);
    }

    double[] IMeshMap.Carry(ReadOnlySpan<double> vertexValues) => Interpolate(vertexValues);

    MeshGroup IMeshMap.Carry(MeshGroup group) => Carry(group);

    /// <summary>For each old cell, the sum of a value over its parts.</summary>
    internal double[] AddUpByParent(double[] ofCell)
    {
        var sums = new double[firstChild.Length - 1];
        for (int cell = 0; cell < ofCell.Length; cell++)
        {
            sums[parents[cell]] += ofCell[cell];
        }

        return sums;
    }

    private MeshGroup Carry(MeshGroup group)
    {
        IEnumerable<int> Children(int cell) =>
            Enumerable.Range(firstChild[cell], firstChild[cell + 1] - firstChild[cell]);
        int[] members = group.Dimension == Mesh.Dimension
            ? [.. group.Members.SelectMany(Children)]
            : Divide(group.Members, group.Dimension + 1);
        return new MeshGroup(group.Name, group.Number, group.Dimension, members);
    }

    private int[] Divide(int[] simplices, int corners)
    {
        var parts = new List<int>(simplices.Length);
        for (int first = 0; first < simplices.Length; first += corners)
        {
            division.Divide(simplices.AsSpan(first, corners), parts);
        }

        return [.. parts];
    }

    private double[] Interpolate(ReadOnlySpan<double> old, int width)
    {
        var values = new double[(oldCount + division.Points.Count) * width];
        old.CopyTo(values);
        int next = old.Length;
        foreach (EdgePoint point in division.Points)
        {
            for (int k = 0; k < width; k++)
            {
                values[next++] = point.Between(old[(point.From * width) + k], old[(point.To * width) + k]);
            }
        }

        return values;
    }
}
