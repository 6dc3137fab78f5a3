namespace Bura.Discretization.Geometry;

/// <summary>Checks the arrays of a mesh before anything indexes with them.</summary>
internal static class MeshChecks
{
    public static void RequireArrays(
        int dimension, int space, ReadOnlySpan<double> coordinates, ReadOnlySpan<int> cells)
    {
        if (dimension is < 1 or > 3)
        {
            throw InvalidInputException.Because(
                InputFault.BadSetting, $"A mesh has 1, 2 or 3 dimensions, not {dimension}.");
        }

        if (space < dimension || space > 3)
        {
            throw InvalidInputException.Because(
                InputFault.BadSetting,
                $"Cells of dimension {dimension} need from {dimension} to 3 coordinates for each vertex, not {space}.");
        }

        int corners = dimension + 1;
        if (coordinates.IsEmpty || coordinates.Length % space != 0 || cells.IsEmpty || cells.Length % corners != 0)
        {
            throw InvalidInputException.Because(
                InputFault.WrongSize,
                $"There are {coordinates.Length} coordinates and {cells.Length} vertex indices.",
                $"Give {space} coordinates for each vertex and {corners} indices for each cell.");
        }

        RequireFinite(coordinates, space);
        RequireVertices(cells, corners, coordinates.Length / space);
    }

    private static void RequireFinite(ReadOnlySpan<double> coordinates, int space)
    {
        for (int i = 0; i < coordinates.Length; i++)
        {
            if (!double.IsFinite(coordinates[i]))
            {
                throw InvalidInputException.Because(
                    InputFault.NotFinite,
                    $"Vertex {i / space} has the coordinate {coordinates[i]}. Every coordinate must be finite.");
            }
        }
    }

    private static void RequireVertices(ReadOnlySpan<int> cells, int corners, int vertexCount)
    {
        int bad = cells.IndexOfAnyExceptInRange(0, vertexCount - 1);
        if (bad >= 0)
        {
            string cure = cells[bad] == vertexCount && !cells.Contains(0)
                ? "The cells seem to count from 1: subtract 1 from every index."
                : "Count vertices from 0.";
            throw InvalidInputException.Because(
                InputFault.BadIndex,
                $"Cell {bad / corners} uses vertex {cells[bad]}, but there are {vertexCount} vertices. {cure}");
        }
    }
}
