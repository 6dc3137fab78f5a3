namespace Bura.Discretization.Elements;

/// <summary>Numbers the vertices whose value is not fixed, in their own order.</summary>
internal sealed class Unknowns
{
    public const int None = -1;

    public Unknowns(int vertexCount, Func<int, bool> isFree)
    {
        OfVertex = new int[vertexCount];
        var vertices = new List<int>(vertexCount);
        for (int vertex = 0; vertex < vertexCount; vertex++)
        {
            OfVertex[vertex] = None;
            if (isFree(vertex))
            {
                OfVertex[vertex] = vertices.Count;
                vertices.Add(vertex);
            }
        }

        Vertices = vertices.Count > 0
            ? [.. vertices]
            : throw InvalidInputException.Because(
                InputFault.BadMesh,
                $"Every vertex lies on the Dirichlet boundary, so there is no unknown. Use more cells.");
    }

    public int[] OfVertex { get; }

    public int[] Vertices { get; }

    public int Count => Vertices.Length;
}
