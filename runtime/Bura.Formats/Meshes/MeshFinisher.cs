using Bura.Discretization;
using Bura.Discretization.Geometry;

namespace Bura.Formats.Meshes;

/// <summary>Makes a mesh of a draft's highest simplices, and groups of all the others, keeping every point.</summary>
internal sealed class MeshFinisher(MeshDraft draft)
{
    private readonly int dimension = Array.FindLastIndex(draft.ByDimension, simplices => simplices.Count > 0);

    public Mesh Finish()
    {
        if (dimension < 1)
        {
            throw draft.File.Error($"there are no cells. Give a mesh of segments, polygons or solids.");
        }

        int space = SpaceDimension();
        Simplices listed = draft.ByDimension[dimension];
        var collapsed = new CollapsedCells(draft);
        listed = dimension == 2 && space == 3 ? collapsed.DropFrom(listed) : listed;
        var (cells, cellOfListed) = WithoutRepeats(listed, isEmbedded: dimension < space);
        Mesh mesh = Build(space, cells);
        mesh = new Mesh(mesh, FindGroups(listed, cellOfListed), collapsed.SealSlits(mesh));
        WarnOfFlaws(mesh);
        return mesh;
    }

    private int SpaceDimension()
    {
        if (draft.IsSurfaceModel || draft.Points.Exists(point => point.Z != 0))
        {
            return 3;
        }

        return Math.Max(dimension, draft.Points.Exists(point => point.Y != 0) ? 2 : 1);
    }

    private (Simplices Cells, int[]? CellOfListed) WithoutRepeats(Simplices listed, bool isEmbedded)
    {
        bool hasSeveralLabels = listed.Labels.Exists(label => label != listed.Labels[0]);
        if (!isEmbedded && !(draft.RepeatsCellsForGroups && hasSeveralLabels))
        {
            return (listed, null);
        }

        int[] firstCopy = RepeatedCells.FirstCopies(listed.Vertices, listed.Corners, draft.Points.Count);
        var cellOfListed = new int[listed.Count];
        int count = 0;
        for (int i = 0; i < listed.Count; i++)
        {
            cellOfListed[i] = firstCopy[i] == i ? count++ : cellOfListed[firstCopy[i]];
        }

        if (count < listed.Count && !draft.RepeatsCellsForGroups)
        {
            draft.Warn(WarningCause.CellsDropped, $"{listed.Count - count} cells repeat others, and were dropped.");
        }

        return (count == listed.Count ? listed : listed.Where(i => firstCopy[i] == i), cellOfListed);
    }

    private Mesh Build(int space, Simplices cells)
    {
        var coordinates = new double[draft.Points.Count * space];
        for (int vertex = 0, next = 0; vertex < draft.Points.Count; vertex++)
        {
            for (int axis = 0; axis < space; axis++)
            {
                coordinates[next++] = draft.Points[vertex][axis];
            }
        }

        try
        {
            return new Mesh(dimension, space, coordinates, cells.Vertices);
        }
        catch (InvalidInputException flaw)
        {
            throw new InvalidInputException(InputFault.BadMesh, $"{draft.File.Name}: {flaw.Message}", flaw);
        }
    }

    private MeshGroup[] FindGroups(Simplices listed, int[]? cellOfListed)
    {
        var groups = new List<MeshGroup>();
        for (int level = dimension; level >= 0; level--)
        {
            Simplices simplices = level == dimension ? listed : draft.ByDimension[level];
            var members = new Dictionary<int, List<int>>();
            for (int i = 0; i < simplices.Count; i++)
            {
                foreach (int number in draft.GroupsOfLabel[simplices.Labels[i]])
                {
                    List<int> list = members.TryGetValue(number, out var known) ? known : members[number] = [];
                    list.AddRange(level == dimension ? [cellOfListed?[i] ?? i] : simplices[i]);
                }
            }

            foreach (var (number, list) in members.OrderBy(group => group.Key))
            {
                groups.Add(new(draft.GroupNames.GetValueOrDefault((level, number)), number, level, [.. list]));
            }
        }

        return [.. groups];
    }

    private void WarnOfFlaws(Mesh mesh)
    {
        if (draft.CurvedCellCount > 0)
        {
            draft.Warn(
                WarningCause.CornersOnly,
                $"{draft.CurvedCellCount} cells are of second or higher order. Only their corners are used.");
        }

        for (int level = 1; level < dimension; level++)
        {
            Simplices lower = draft.ByDimension[level];
            int loose = Enumerable.Range(0, lower.Count).Count(i => !lower[i].ToArray().All(mesh.Topology.IsUsed));
            if (loose > 0)
            {
                draft.Warn(
                    WarningCause.CellsDropped,
                    $"{loose} cells of dimension {level} are not on the {dimension}D mesh, and are left out.");
            }
        }

        var rim = mesh.Rim.Faces.Distinct().Select(mesh.PositionOf);
        Position[] doubled = [.. rim.GroupBy(place => place).Where(same => same.Count() > 1).Select(same => same.Key)];
        if (doubled is [var first, ..])
        {
            draft.Warn(
                WarningCause.SlitInMesh,
                $"vertices coincide at {doubled.Length} places, such as {first}. Merge them unless a slit is meant.");
        }
    }
}
