namespace Bura.Discretization.Geometry;

/// <summary>The errors for cells that cannot be used, which name the user's own cells.</summary>
internal static class MeshFaults
{
    public static InvalidInputException Repeated(Mesh mesh, int cell, int firstCopy) => InvalidInputException.Because(
        InputFault.BadMesh,
        $"{Capitalised(mesh.NameOfCell(cell))} repeats {mesh.NameOfCell(firstCopy)}. Remove one of them.");

    public static InvalidInputException Flat(Mesh mesh, int cell)
    {
        int[] vertices = mesh.VerticesOf(cell).ToArray();
        string name = Capitalised(mesh.NameOfCell(cell)), corners = mesh.Names.Vertices.NameOf(vertices);
        string flaw = IsPart(mesh, cell)
            ? $"{name} has a flat part, with {corners}"
            : $"{name}, with {corners}, is flat";
        string cure = ReferenceEquals(mesh.Names, MeshNames.Indices)
            ? "Remove it, or check that the vertices count from 0."
            : "Move its corners apart, or mesh that place again.";
        return InvalidInputException.Because(
            InputFault.BadMesh, $"{flaw}. It lies at {mesh.CentreOf(vertices)}.", cure);
    }

    public static InvalidInputException Overlap(Mesh mesh, int[] face)
    {
        Numbering numbering = mesh.Names.Cells;
        int[] around = mesh.Topology.CellsAround(face[0]).ToArray();
        int[] cells =
        [
            .. around
                .Where(cell => !face.AsSpan().ContainsAnyExcept(mesh.VerticesOf(cell)))
                .DistinctBy(numbering.NumberOf),
        ];
        string names = Capitalised(numbering.NameOf(cells));
        if (cells.Length == 1)
        {
            return InvalidInputException.Because(
                InputFault.BadMesh,
                $"{names} is tangled, or so warped that its parts overlap. It lies at {mesh.CentreOf(face)}.",
                "Check the order of its corners, or mesh that place again.");
        }

        return InvalidInputException.Because(
            InputFault.BadMesh,
            $"{names} overlap at their common face, with {mesh.Names.Vertices.NameOf(face)}.",
            $"Remove a repeated cell, or untangle the mesh at {mesh.CentreOf(face)}.");
    }

    // The parts of a cell that was cut follow one another.
    private static bool IsPart(Mesh mesh, int cell)
    {
        Numbering numbering = mesh.Names.Cells;
        return (cell > 0 && numbering.NumberOf(cell - 1) == numbering.NumberOf(cell))
            || (cell + 1 < mesh.CellCount && numbering.NumberOf(cell + 1) == numbering.NumberOf(cell));
    }

    private static string Capitalised(string name) => char.ToUpperInvariant(name[0]) + name[1..];
}
