using Bura.Discretization.Elements;
using Bura.Discretization.Geometry;
using Conditions = System.Collections.Generic.List<(
    Bura.Discretization.MeshGroup? Part, System.Func<Bura.Discretization.Position, double> Function)>;

namespace Bura.Discretization.Problems;

/// <summary>Decides which condition holds at each vertex and face. One with no part is for all the boundary.</summary>
internal sealed class BoundaryConditions(Mesh mesh)
{
    /// <summary>g in u = g.</summary>
    public Conditions Values { get; } = [];

    /// <summary>g in a ∂u/∂n + r u = g.</summary>
    public Conditions Fluxes { get; } = [];

    /// <summary>r in a ∂u/∂n + r u = g.</summary>
    public Conditions Transfers { get; } = [];

    private IEnumerable<MeshGroup?> FluxParts => Fluxes.Concat(Transfers).Select(condition => condition.Part);

    /// <summary>A copy for another mesh, or the same one.</summary>
    public BoundaryConditions On(Mesh other, Func<MeshGroup?, MeshGroup?> carry)
    {
        var copy = new BoundaryConditions(other);
        copy.Values.AddRange(Values.Select(condition => (carry(condition.Part), condition.Function)));
        copy.Fluxes.AddRange(Fluxes.Select(condition => (carry(condition.Part), condition.Function)));
        copy.Transfers.AddRange(Transfers.Select(condition => (carry(condition.Part), condition.Function)));
        return copy;
    }

    /// <summary>The faces, edges and points that have a fixed value. A later one overrules an earlier one.</summary>
    public IEnumerable<FaceData> FixedFaces()
    {
        Func<Position, double>? everywhere = Values.Count == 0 && !FluxParts.Any() ? _ => 0 : Everywhere(Values);
        if (everywhere is not null)
        {
            var claimed = FluxParts.SelectMany(FacesOf).Select(face => SimplexKey.Of(face)).ToHashSet();
            foreach (int[] face in FacesOf(null).Where(face => !claimed.Contains(SimplexKey.Of(face))))
            {
                yield return new(face, everywhere);
            }
        }

        foreach (var (part, function) in Values.Where(condition => condition.Part is not null))
        {
            if (!part!.Members.Any(mesh.Topology.IsUsed))
            {
                throw Detached(part, part.Members[..1]);
            }

            foreach (int[] face in part.Members.Chunk(part.Dimension + 1))
            {
                yield return new(face, function);
            }
        }
    }

    /// <summary>Where a fixed part meets another, the vertices that they share are fixed.</summary>
    public (bool[] IsFixed, double[] Values) FixVertices()
    {
        RequireNoContradiction();
        var functions = new Dictionary<int, Func<Position, double>>();
        foreach (var (face, function) in FixedFaces())
        {
            foreach (int vertex in face.Where(mesh.Topology.IsUsed))
            {
                functions[vertex] = function;
            }
        }

        var (isFixed, values) = (new bool[mesh.VertexCount], new double[mesh.VertexCount]);
        foreach (var (vertex, function) in functions)
        {
            (isFixed[vertex], values[vertex]) = (true, Field.BoundaryData(function, mesh.PositionOf(vertex)));
        }

        return (isFixed, values);
    }

    /// <summary>Each face that the conditions cover, once, with the function that holds on it.</summary>
    public IEnumerable<FaceData> FacesWith(Conditions conditions)
    {
        var seen = new HashSet<SimplexKey>();
        var strongestFirst = Enumerable.Reverse(conditions).OrderBy(condition => condition.Part is null);
        foreach (var (part, function) in strongestFirst)
        {
            foreach (int[] face in FacesOf(part).Where(face => seen.Add(SimplexKey.Of(face))))
            {
                yield return mesh.Topology.HasFace(face) ? new(face, function) : throw Detached(part!, face);
            }
        }
    }

    private static Func<Position, double>? Everywhere(Conditions conditions) =>
        conditions.FindLast(condition => condition.Part is null).Function;

    private IEnumerable<int[]> FacesOf(MeshGroup? part) => (part?.Members ?? mesh.Rim.Faces).Chunk(mesh.Dimension);

    private void RequireNoContradiction()
    {
        foreach (var (part, _) in Values)
        {
            if (FluxParts.Any(other => (other?.ToString(), other?.Dimension) == (part?.ToString(), part?.Dimension)))
            {
                string place = part is null ? "The whole boundary" : $"The boundary part {part}";
                throw InvalidInputException.Because(
                    InputFault.BadSetting,
                    $"{place} has both a Dirichlet and a Neumann or Robin condition. Give each a part of its own.");
            }
        }
    }

    private InvalidInputException Detached(MeshGroup part, int[] face) => InvalidInputException.Because(
        InputFault.BadMesh,
        $"The group {part} is not made of faces of the cells: see {mesh.CentreOf(face)}. Embed it, and mesh again.");
}
