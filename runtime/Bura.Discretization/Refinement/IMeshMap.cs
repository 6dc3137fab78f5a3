namespace Bura.Discretization.Refinement;

/// <summary>A mesh of the same domain as another, and the way to bring that one's data onto it.</summary>
internal interface IMeshMap
{
    Mesh Mesh { get; }

    MeshGroup Carry(MeshGroup group);

    double[] Carry(ReadOnlySpan<double> vertexValues);
}
