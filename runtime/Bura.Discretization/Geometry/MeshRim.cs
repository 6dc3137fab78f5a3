namespace Bura.Discretization.Geometry;

/// <summary>The boundary of a mesh: the faces that have only one cell, and their vertices.</summary>
internal sealed class MeshRim
{
    private readonly bool[] holds;

    public MeshRim(Mesh mesh, int[] faces)
    {
        Faces = faces;
        holds = new bool[mesh.VertexCount];
        foreach (int vertex in faces)
        {
            holds[vertex] = true;
        }
    }

    /// <summary>The vertices of one face after another.</summary>
    public int[] Faces { get; }

    public bool Holds(int vertex) => holds[vertex];
}
