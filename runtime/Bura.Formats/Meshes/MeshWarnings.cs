using Bura.Discretization;

namespace Bura.Formats.Meshes;

/// <summary>Points out what was left out of a finished mesh, and where it is cut open.</summary>
internal sealed class MeshWarnings(MeshDraft draft, Mesh mesh)
{
    public void AddAll()
    {
        if (draft.CurvedCellCount > 0)
        {
            draft.Warn(
                WarningCause.CornersOnly,
                $"{draft.CurvedCellCount} cells are of second or higher order. Only their corners are used.");
        }

        if (draft.FirstCornerlessFace is { } number)
        {
            int count = draft.CornerlessFaceCount;
            string first = draft.NameOfCell(number);
            draft.Warn(
                WarningCause.CellsDropped,
                $"{count} faces have fewer than three corners, and were dropped. The first is {first}.");
        }

        WarnOfLooseCells();
        WarnOfSlits();
    }

    private void WarnOfLooseCells()
    {
        for (int level = 1; level < mesh.Dimension; level++)
        {
            Simplices lower = draft.ByDimension[level];
            int loose = Enumerable.Range(0, lower.Count).Count(i => !lower[i].ToArray().All(mesh.Topology.IsUsed));
            if (loose > 0)
            {
                draft.Warn(
                    WarningCause.CellsDropped,
                    $"{loose} cells of dimension {level} are not on the {mesh.Dimension}D mesh, and are left out.");
            }
        }
    }

    private void WarnOfSlits()
    {
        const string Cure = "Unless a slit is meant, merge them: with --merge-vertices in bura-solve, "
            + "or with MeshFile.ReadMerged.";
        var rim = mesh.Rim.Faces.Distinct().Select(mesh.PositionOf);
        Position[] doubled = [.. rim.GroupBy(place => place).Where(same => same.Count() > 1).Select(same => same.Key)];
        if (doubled is [var first, ..])
        {
            draft.HasSlit = true;
            draft.Warn(
                WarningCause.SlitInMesh, $"vertices coincide at {doubled.Length} places, such as {first}. {Cure}");
        }
    }
}
