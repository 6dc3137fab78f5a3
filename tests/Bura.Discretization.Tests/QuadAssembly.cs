namespace Bura.Discretization.Tests;

/// <summary>Linear elements on all the vertices of a small mesh, in about 104 bits.</summary>
internal sealed class QuadAssembly(Mesh mesh, bool lumped)
{
    public Quad[,] Stiffness { get; } = new Quad[mesh.VertexCount, mesh.VertexCount];

    public Quad[,] Mass { get; } = new Quad[mesh.VertexCount, mesh.VertexCount];

    public Quad[] Load { get; } = new Quad[mesh.VertexCount];

    public Quad[] Flux { get; } = new Quad[mesh.VertexCount];

    public void AddCell(int[] corners, DiffusionTensor a, double absorption, double source)
    {
        var (volume, gradients) = Measure(corners);
        double[,] tensor = { { a.XX, a.XY, a.XZ }, { a.XY, a.YY, a.YZ }, { a.XZ, a.YZ, a.ZZ } };
        for (int i = 0; i < corners.Length; i++)
        {
            Load[corners[i]] += volume * source / corners.Length;
            for (int j = 0; j < corners.Length; j++)
            {
                Quad product = Sum(9, k => gradients[i][k / 3] * tensor[k / 3, k % 3] * gradients[j][k % 3]);
                Quad mass = volume * MassShare(i, j, corners.Length);
                Stiffness[corners[i], corners[j]] += (volume * product) + (mass * absorption);
                Mass[corners[i], corners[j]] += mass;
            }
        }
    }

    public void AddFace(int[] corners, double transfer, double flux)
    {
        Quad area = Measure(corners).Volume;
        for (int i = 0; i < corners.Length; i++)
        {
            Flux[corners[i]] += area * flux / corners.Length;
            for (int j = 0; j < corners.Length; j++)
            {
                Stiffness[corners[i], corners[j]] += area * MassShare(i, j, corners.Length) * transfer;
            }
        }
    }

    public static Quad Sum(int count, Func<int, Quad> term) => Quad.Total(Enumerable.Range(0, count).Select(term));

    private Quad MassShare(int i, int j, int corners) =>
        lumped ? (Quad)(i == j ? 1 : 0) / corners : (Quad)(i == j ? 2 : 1) / (corners * (corners + 1));

    // Gauss and Jordan turn [EᵀE | Eᵀ] into [I | the gradients], and the pivots multiply to the squared determinant.
    private (Quad Volume, Quad[][] Gradients) Measure(int[] corners)
    {
        int d = corners.Length - 1;
        Quad Edge(int i, int axis) => (Quad)mesh.GetVertex(corners[i + 1])[axis] - mesh.GetVertex(corners[0])[axis];
        Quad Entry(int i, int j) => j < d ? Sum(3, axis => Edge(i, axis) * Edge(j, axis)) : Edge(i, j - d);
        Quad[] Row(int i) => [.. Enumerable.Range(0, d + 3).Select(j => Entry(i, j))];
        Quad[][] rows = [.. Enumerable.Range(0, d).Select(Row)];
        Quad volume = 1;
        for (int k = 0; k < d; k++)
        {
            Quad pivot = rows[k][k];
            volume = volume * pivot.Sqrt() / (k + 1);
            rows[k] = [.. rows[k].Select(entry => entry / pivot)];
            foreach (int i in Enumerable.Range(0, d).Where(i => i != k))
            {
                Quad share = rows[i][k];
                rows[i] = [.. rows[i].Zip(rows[k], (own, other) => own - (share * other))];
            }
        }

        Quad[] first = [.. Enumerable.Range(0, 3).Select(axis => -Sum(d, i => rows[i][d + axis]))];
        return (volume, [first, .. rows.Select(row => row[d..])]);
    }
}
