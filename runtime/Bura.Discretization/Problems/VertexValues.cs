namespace Bura.Discretization.Problems;

/// <summary>Looks after the vertices that no cell uses, such as the edge nodes of a second-order mesh.</summary>
internal sealed class VertexValues
{
    private readonly int[] unused;
    private readonly Lazy<MeshPoints> places;

    public VertexValues(Mesh mesh)
    {
        unused = [.. Enumerable.Range(0, mesh.VertexCount).Where(vertex => !mesh.Topology.IsUsed(vertex))];
        places = new(() => mesh.Locate(Array.ConvertAll(unused, mesh.PositionOf)));
    }

    /// <summary>Demands a value for each vertex, finite wherever a cell uses it.</summary>
    public static void Require(Mesh mesh, ReadOnlySpan<double> values, string role)
    {
        Geometry.Require.Length(values.Length, mesh.VertexCount, "vertex");
        for (int vertex = 0; vertex < values.Length; vertex++)
        {
            if (!double.IsFinite(values[vertex]) && mesh.Topology.IsUsed(vertex))
            {
                throw InvalidInputException.Because(
                    InputFault.NotFinite,
                    $"The {role} is {values[vertex]} at {mesh.PositionOf(vertex)}. Give each vertex a finite value.");
            }
        }
    }

    /// <summary>Gives each unused vertex the value at the nearest point of the mesh, in place.</summary>
    public double[] FillUnused(double[] values)
    {
        for (int i = 0; i < unused.Length; i++)
        {
            values[unused[i]] = places.Value.ValueNear(i, values);
        }

        return values;
    }
}
