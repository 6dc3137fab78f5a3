namespace Bura.Discretization.Geometry;

/// <summary>
/// Kuhn's triangulation: one simplex for each order in which the axes lead from a cell's lowest corner to its highest.
/// </summary>
internal static class GridTriangulation
{
    private static readonly int[][][] AxisOrders =
    [
        [[0]],
        [[0, 1], [1, 0]],
        [[0, 1, 2], [0, 2, 1], [1, 0, 2], [1, 2, 0], [2, 0, 1], [2, 1, 0]],
    ];

    public static Mesh Build(Grid grid, Func<Position, bool>? keep)
    {
        List<int> corners = LowestCorners(grid, keep);
        int[] offsets = [.. AxisOrders[grid.Dimension - 1].SelectMany(order => PathAlong(grid, order))];
        if (corners.Count == 0)
        {
            throw InvalidInputException.Because(
                InputFault.BadMesh,
                $"The filter keeps no cell of the grid. It is given each cell's centre, and must accept some.");
        }

        if ((long)corners.Count * offsets.Length > Array.MaxLength)
        {
            throw InvalidInputException.Because(
                InputFault.WrongSize,
                $"A mesh of {corners.Count} grid cells does not fit in an array. Use fewer cells.");
        }

        var cells = new int[corners.Count * offsets.Length];
        var used = new bool[grid.VertexCount];
        int next = 0;
        foreach (int corner in corners)
        {
            foreach (int offset in offsets)
            {
                cells[next++] = corner + offset;
                used[corner + offset] = true;
            }
        }

        var numbers = new int[grid.VertexCount];
        var coordinates = new double[used.AsSpan().Count(true) * grid.Dimension];
        next = 0;
        for (int vertex = 0; vertex < used.Length; vertex++)
        {
            if (used[vertex])
            {
                Position position = grid.GetVertex(vertex);
                for (int axis = 0; axis < grid.Dimension; axis++)
                {
                    coordinates[(next * grid.Dimension) + axis] = position[axis];
                }

                numbers[vertex] = next++;
            }
        }

        foreach (ref int vertex in cells.AsSpan())
        {
            vertex = numbers[vertex];
        }

        return new Mesh(grid.Dimension, coordinates, cells);
    }

    private static int[] PathAlong(Grid grid, int[] axes)
    {
        int[] path = [.. Enumerable.Range(0, axes.Length + 1).Select(steps => axes.Take(steps).Sum(grid.Stride))];

        // The axes are right-handed only in their cyclic orders.
        if (axes is [var first, var second, _] && second != (first + 1) % 3)
        {
            path.AsSpan(1, 2).Reverse();
        }

        return path;
    }

    private static List<int> LowestCorners(Grid grid, Func<Position, bool>? keep)
    {
        var corners = new List<int>();
        Span<int> index = stackalloc int[3];
        for (int vertex = 0; vertex < grid.VertexCount; vertex++)
        {
            grid.Split(vertex, index);
            bool startsCell = true;
            for (int axis = 0; axis < grid.Dimension; axis++)
            {
                startsCell &= index[axis] < grid.CellCounts[axis];
            }

            if (startsCell && (keep is null || keep(grid.At(index[0] + 0.5, index[1] + 0.5, index[2] + 0.5))))
            {
                corners.Add(vertex);
            }
        }

        return corners;
    }
}
