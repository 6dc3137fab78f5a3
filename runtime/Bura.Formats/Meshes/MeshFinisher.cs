using System.Runtime.InteropServices;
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
        new MeshWarnings(draft, mesh).AddAll();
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
        if (!isEmbedded && !draft.MergesVertices && !(draft.RepeatsCellsForGroups && hasSeveralLabels))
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
            Numbering numbers = draft.Names.Cells.With(CollectionsMarshal.AsSpan(cells.Numbers));
            return new Mesh(dimension, space, coordinates, cells.Vertices, draft.Names with { Cells = numbers });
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
                // Each further group lists the cell again, at no cost to the file.
                int[] numbers = draft.GroupsOfLabel[simplices.Labels[i]];
                draft.File.Allow(Math.Max(0, numbers.Length - 1.0) * 2 * sizeof(int));
                foreach (int number in numbers)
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
}
