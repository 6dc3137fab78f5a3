using Bura.Formats.Input;

namespace Bura.Formats.Vtk;

/// <summary>The arrays of one piece of a VTK file, which may come in any order.</summary>
internal sealed class VtkPiece
{
    /// <summary>The array of flags that says which points or cells are no part of the data.</summary>
    public const string GhostType = "vtkGhostType";

    // Before those flags, this array was positive for the copies of another piece's cells.
    private const string GhostLevels = "vtkGhostLevels";

    // A cell is a duplicate (1), refined (8) or hidden (32). A point is hidden (2).
    private const int AbsentCell = 1 | 8 | 32;
    private const int AbsentPoint = 2;

    // What Gmsh, meshio, MFEM, TetGen and we call the array that numbers each cell's group.
    private static readonly string[] GroupArrays =
    [
        "gmsh:physical", "CellEntityIds", "region", "material", "attribute", "MaterialID", "MaterialIDs", "medit:ref",
        "cell_scalars",
    ];

    public StoredNumbers Points { get; set; } = StoredNumbers.Empty;

    public int PointCount => Points.Length / 3;

    public List<VtkCells> Cells { get; } = [];

    public Dictionary<string, StoredNumbers> PointArrays { get; } = [];

    public Dictionary<string, StoredNumbers> CellArrays { get; } = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>Zero for each point that is blanked, as old structured grids have it.</summary>
    public StoredNumbers Visibility { get; set; } = StoredNumbers.Empty;

    public static bool NeedsCellArray(string name) =>
        name is GhostType or GhostLevels || GroupArrays.Contains(name, StringComparer.OrdinalIgnoreCase);

    /// <summary>The number of each cell's group, or null.</summary>
    public StoredNumbers? FindGroups() => GroupArrays.Select(CellArray).FirstOrDefault(array => array is not null);

    /// <summary>Says of a cell and its points whether they are hidden.</summary>
    public delegate bool HiddenTest(int cell, ReadOnlySpan<int> points);

    /// <summary>Null if no cell can be hidden.</summary>
    public HiddenTest? FindHidden()
    {
        StoredNumbers? flags = CellArray(GhostType), levels = CellArray(GhostLevels);
        StoredNumbers? pointFlags = OfLength(PointArrays.GetValueOrDefault(GhostType), PointCount);
        StoredNumbers? visibility = OfLength(Visibility, PointCount);
        return (flags ?? levels ?? pointFlags ?? visibility) is null ? null : IsHidden;

        bool IsHidden(int cell, ReadOnlySpan<int> points)
        {
            bool isHidden = ((int)(flags?[cell] ?? 0) & AbsentCell) != 0 || levels?[cell] > 0;
            foreach (int point in points)
            {
                isHidden |= ((int)(pointFlags?[point] ?? 0) & AbsentPoint) != 0 || visibility?[point] == 0;
            }

            return isHidden;
        }
    }

    private static StoredNumbers? OfLength(StoredNumbers? array, int length) => array?.Length == length ? array : null;

    private StoredNumbers? CellArray(string name) =>
        OfLength(CellArrays.GetValueOrDefault(name), Cells.Sum(cells => cells.Count));
}
