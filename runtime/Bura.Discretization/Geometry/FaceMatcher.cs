using System.Runtime.CompilerServices;

namespace Bura.Discretization.Geometry;

/// <summary>Pairs the faces of cells to find the boundary. That also finds flat, repeated and tangled cells.</summary>
internal sealed class FaceMatcher(Mesh mesh)
{
    private const int VertexBits = 31;

    private readonly int corners = mesh.Dimension + 1;

    // The faces, listed by their lowest vertex. A key packs the other vertices and, in its last bit, the cell's side.
    private readonly int[] starts = new int[mesh.VertexCount + 2];
    private readonly long[] keys = new long[mesh.AllCells.Length];

    /// <returns>The vertices of each face that has only one cell.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int[] FindBoundary()
    {
        CountFaces();
        ListFaces();
        if (mesh.IsEmbedded)
        {
            RequireDistinctCells();
        }

        var boundary = new List<int>();
        for (int vertex = 0; vertex < starts.Length - 2; vertex++)
        {
            Span<long> faces = keys.AsSpan(starts[vertex]..starts[vertex + 1]);
            faces.Sort();
            for (int i = 0; i < faces.Length; i++)
            {
                // In a domain, an inner face has one cell on each side.
                if (i > 0 && faces[i] == faces[i - 1] && !mesh.IsEmbedded)
                {
                    throw MeshFaults.Overlap(mesh, VerticesOf(vertex, faces[i]));
                }

                bool followsTwin = i > 0 && faces[i - 1] >> 1 == faces[i] >> 1;
                bool precedesTwin = i + 1 < faces.Length && faces[i + 1] >> 1 == faces[i] >> 1;
                if (!followsTwin && !precedesTwin)
                {
                    boundary.AddRange(VerticesOf(vertex, faces[i]));
                }
            }
        }

        return [.. boundary];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CountFaces()
    {
        for (int cell = 0, cellCount = mesh.CellCount; cell < cellCount; cell++)
        {
            var sorted = SimplexKey.Of(mesh.VerticesOf(cell));
            starts[sorted.First + 2] += corners - 1;
            starts[sorted.Second + 2]++;
        }

        for (int i = 2; i < starts.Length; i++)
        {
            starts[i] += starts[i - 1];
        }
    }

    // With its vertices ascending, a cell lists each face as its neighbour does.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ListFaces()
    {
        var simplex = new Simplex(mesh, mesh.Dimension);
        var sorted = new int[4];
        for (int cell = 0, cellCount = mesh.CellCount; cell < cellCount; cell++)
        {
            PrefetchAfter(cell);
            (sorted[0], sorted[1], sorted[2], sorted[3]) = SimplexKey.Of(mesh.VerticesOf(cell));
            if (!simplex.MoveTo(sorted.AsSpan(0, corners)))
            {
                throw MeshFaults.Flat(mesh, cell);
            }

            for (int omitted = 0; omitted < corners; omitted++)
            {
                int lowest = omitted == 0 ? 1 : 0;
                long key = 0;
                for (int i = corners - 1; i > lowest; i--)
                {
                    key = i == omitted ? key : (key << VertexBits) + sorted[i];
                }

                int side = simplex.IsPositive == (omitted % 2 == 0) ? 1 : 0;
                keys[starts[sorted[lowest] + 1]++] = (2 * key) + side;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void PrefetchAfter(int cell)
    {
        foreach (int vertex in mesh.VerticesAhead(cell, stages: 2))
        {
            mesh.PrefetchPosition(vertex);
            Simd.Prefetch(starts, vertex + 1);
        }

        foreach (int vertex in mesh.VerticesAhead(cell, stages: 1))
        {
            Simd.Prefetch(keys, starts[vertex + 1]);
        }
    }

    private void RequireDistinctCells()
    {
        int[] firstCopy = RepeatedCells.FirstCopies(mesh.AllCells, corners, mesh.VertexCount);
        for (int cell = 0; cell < firstCopy.Length; cell++)
        {
            if (firstCopy[cell] != cell)
            {
                throw MeshFaults.Repeated(mesh, cell, firstCopy[cell]);
            }
        }
    }

    private int[] VerticesOf(int lowest, long key) =>
        new[] { lowest, (int)(key >> 1) & int.MaxValue, (int)(key >> (VertexBits + 1)) }[..mesh.Dimension];
}
