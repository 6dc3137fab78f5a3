using Bura.Formats.Input;
using Bura.Formats.Meshes;

namespace Bura.Formats.Vtk;

/// <summary>The arrays of one piece of a VTK file, which may come in any order, and are checked together.</summary>
internal sealed class VtkPiece
{
    // What Gmsh, meshio, MFEM, TetGen and we call the array that numbers each cell's group.
    private static readonly string[] GroupArrays =
    [
        "gmsh:physical", "CellEntityIds", "region", "material", "attribute", "MaterialID", "MaterialIDs", "medit:ref",
        "cell_scalars",
    ];

    public double[] Points { get; set; } = [];

    public List<VtkCells> Cells { get; } = [];

    public Dictionary<string, double[]> PointArrays { get; } = [];

    public Dictionary<string, double[]> CellArrays { get; } = new(StringComparer.OrdinalIgnoreCase);

    public static bool NumbersGroups(string name) => GroupArrays.Contains(name, StringComparer.OrdinalIgnoreCase);

    public void AddTo(MeshDraft draft)
    {
        int first = draft.Points.Count;
        var at = new Scanner(draft.File, []) { Part = "in its points and cells" };
        for (int i = 0; i + 2 < Points.Length; i += 3)
        {
            draft.AddPoint(new(Points[i], Points[i + 1], Points[i + 2]), at);
        }

        // An array is kept only if every piece has it.
        foreach (string name in first == 0 ? [.. PointArrays.Keys] : draft.PointArrays.Keys.ToArray())
        {
            draft.PointArrays.Remove(name, out double[]? earlier);
            if (PointArrays.TryGetValue(name, out double[]? values) && 3L * values.Length == Points.Length)
            {
                draft.PointArrays[name] = earlier is null ? values : [.. earlier, .. values];
            }
        }

        int cellCount = Cells.Sum(cells => cells.Types.Length), done = 0;
        double[]? groups = GroupArrays.Select(CellArrays.GetValueOrDefault).FirstOrDefault(a => a?.Length == cellCount);
        foreach (VtkCells cells in Cells)
        {
            AddCells(draft, cells, first, groups is null ? [] : groups.AsSpan(done), at);
            done += cells.Types.Length;
        }
    }

    private void AddCells(MeshDraft draft, VtkCells cells, int firstPoint, ReadOnlySpan<double> groups, Scanner at)
    {
        var (nodes, ends, types) = cells;
        if (ends.Length != types.Length || (ends.Length > 0 && ends[^1] != nodes.Length))
        {
            throw at.Error($"the cells' types, offsets and vertices do not go together. Write the file again.");
        }

        var vertices = new int[nodes.Length];
        for (int cell = 0, start = 0; cell < types.Length; start = (int)ends[cell++])
        {
            if (!BinaryNumbers.IsIndex(ends[cell] - start, nodes.Length - start + 1))
            {
                throw at.Error($"cell {cell} ends at offset {ends[cell]}, out of order. Write the file again.");
            }

            for (int i = start; i < ends[cell]; i++)
            {
                vertices[i] = BinaryNumbers.IsIndex(nodes[i], Points.Length / 3)
                    ? firstPoint + (int)nodes[i]
                    : throw at.Error($"cell {cell} uses point {nodes[i]} of {Points.Length / 3}. Write it again.");
            }

            bool hasGroup = !groups.IsEmpty && BinaryNumbers.IsIndex(groups[cell], int.MaxValue);
            int label = hasGroup ? draft.LabelOf((int)groups[cell]) : MeshDraft.NoGroups;
            if (types[cell] != VtkCellTypes.Empty)
            {
                Span<int> cellVertices = vertices.AsSpan(start..(int)ends[cell]);
                VtkCellTypes.Add(draft, (int)at.ToWhole(types[cell]), cellVertices, label, at);
            }
        }
    }
}
