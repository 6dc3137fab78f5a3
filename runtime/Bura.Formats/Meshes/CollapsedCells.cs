using Bura.Discretization;
using Bura.Discretization.Geometry;

namespace Bura.Formats.Meshes;

/// <summary>Drops the triangles of a surface that have no area, without letting that open a boundary.</summary>
internal sealed class CollapsedCells(MeshDraft draft)
{
    private readonly List<int[]> dropped = [];

    public Simplices DropFrom(Simplices triangles)
    {
        bool IsCollapsed(int i) => Simplex.IsCollapsed(
            draft.Points[triangles[i][0]], draft.Points[triangles[i][1]], draft.Points[triangles[i][2]]);
        dropped.AddRange(Enumerable.Range(0, triangles.Count).Where(IsCollapsed).Select(i => triangles[i].ToArray()));
        if (dropped.Count == triangles.Count)
        {
            throw draft.File.Error($"no cell has an area. Check the coordinates.");
        }

        if (dropped.Count == 0)
        {
            return triangles;
        }

        long number = triangles.Numbers[Enumerable.Range(0, triangles.Count).First(IsCollapsed)];
        string first = draft.NameOfCell(number);
        draft.Warn(
            WarningCause.CellsDropped,
            $"{dropped.Count} collapsed cells were dropped. The first is {first}, at {draft.Points[dropped[0][0]]}.");
        return triangles.Where(i => !IsCollapsed(i));
    }

    /// <summary>The boundary, less the edges of each dropped triangle that had neighbours all round.</summary>
    public MeshRim SealSlits(Mesh mesh)
    {
        int[][] proper = [.. dropped.Where(triangle => !SimplexKey.Of(triangle).RepeatsAVertex)];
        var uses = proper.SelectMany(Edges).ToLookup(edge => SimplexKey.Of(edge));
        bool HasNeighbour(int[] edge) => uses[SimplexKey.Of(edge)].Count() > 1 || mesh.Topology.HasFace(edge);
        var slits = proper
            .Where(triangle => Edges(triangle).All(HasNeighbour))
            .SelectMany(Edges)
            .Select(edge => SimplexKey.Of(edge))
            .ToHashSet();
        var kept = mesh.Rim.Faces.Chunk(2).Where(edge => !slits.Contains(SimplexKey.Of(edge)));
        return slits.Count == 0 ? mesh.Rim : new MeshRim(mesh, [.. kept.SelectMany(edge => edge)]);
    }

    private static int[][] Edges(int[] triangle) => [triangle[..2], triangle[1..], [triangle[2], triangle[0]]];
}
