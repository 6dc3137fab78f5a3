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

    /// <summary>Where a fixed part meets another, the vertices that they share are fixed.</summary>
    public (bool[] IsFixed, double[] Values) FixVertices()
    {
        RequireNoContradiction();
        var functions = new Dictionary<int, Func<Position, double>>();
        Func<Position, double>? everywhere = Values.Count == 0 && !FluxParts.Any() ? _ => 0 : Everywhere(Values);
        if (everywhere is not null)
        {
            var claimed = FluxParts.SelectMany(FacesOf).Select(face => SimplexKey.Of(face)).ToHashSet();
            var free = FacesOf(null).Where(face => !claimed.Contains(SimplexKey.Of(face)));
            Assign(functions, free.SelectMany(face => face), everywhere);
        }

        foreach (var (part, function) in Values.Where(condition => condition.Part is not null))
        {
            int[] vertices = [.. part!.Members.Where(mesh.Topology.IsUsed)];
            Assign(functions, vertices.Length > 0 ? vertices : throw Detached(part, part.Members[..1]), function);
        }

        var (isFixed, values) = (new bool[mesh.VertexCount], new double[mesh.VertexCount]);
        foreach (var (vertex, function) in functions)
        {
            (isFixed[vertex], values[vertex]) = (true, Field.BoundaryData(function, mesh.PositionOf(vertex)));
        }

        return (isFixed, values);
    }

    /// <summary>Each face that the conditions cover, once, with the function that holds on it.</summary>
    public IEnumerable<(int[] Vertices, Func<Position, double> Function)> FacesWith(Conditions conditions)
    {
        var seen = new HashSet<SimplexKey>();
        var strongestFirst = Enumerable.Reverse(conditions).OrderBy(condition => condition.Part is null);
        foreach (var (part, function) in strongestFirst)
        {
            foreach (int[] face in FacesOf(part).Where(face => seen.Add(SimplexKey.Of(face))))
            {
                yield return mesh.Topology.HasFace(face) ? (face, function) : throw Detached(part!, face);
            }
        }
    }

    private static Func<Position, double>? Everywhere(Conditions conditions) =>
        conditions.FindLast(condition => condition.Part is null).Function;

    private static void Assign(
        Dictionary<int, Func<Position, double>> functions, IEnumerable<int> vertices, Func<Position, double> function)
    {
        foreach (int vertex in vertices)
        {
            functions[vertex] = function;
        }
    }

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
