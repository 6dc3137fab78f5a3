using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Bura.Discretization.Geometry;

namespace Bura.Discretization.Location;

/// <summary>
/// Nested boxes around the cells, split along a space-filling curve. Unlike a grid of buckets, it stays fast on a
/// graded mesh.
/// </summary>
internal sealed class CellTree
{
    // Testing a cell costs about as much as testing two boxes.
    private const int MostCellsInLeaf = 4;

    // One level for each bit of a code, and one for each halving of the cells that share a code.
    private const int MostLevels = 96;

    private readonly Mesh mesh;
    private readonly int[] cells;
    private readonly List<Node> nodes = [];

    public CellTree(Mesh mesh)
    {
        this.mesh = mesh;
        Curve = new MortonCurve(mesh.BoundingBox());
        cells = [.. Enumerable.Range(0, mesh.CellCount)];
        ulong[] codes = Array.ConvertAll(cells, cell => Curve.CodeOf(mesh.CentreOf(mesh.VerticesOf(cell))));
        Array.Sort(codes, cells);
        Build(codes, 0, cells.Length);
    }

    public MortonCurve Curve { get; }

    /// <summary>Finds the cell nearest to a point.</summary>
    public int Nearest(Position point, out Projection projection)
    {
        // Most points lie in a cell of a domain, and then only the boxes around them need to be opened.
        int cell = mesh.IsEmbedded ? -1 : Search(point, onlyInside: true, out projection);
        if (cell < 0)
        {
            return Search(point, onlyInside: false, out projection);
        }

        projection = Projection.OntoSpan(mesh, mesh.VerticesOf(cell), point);
        return cell;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Search(Position point, bool onlyInside, out Projection best)
    {
        ReadOnlySpan<Node> tree = CollectionsMarshal.AsSpan(nodes);
        Span<int> pending = stackalloc int[MostLevels];
        best = new Projection { SquaredDistance = onlyInside ? 0 : double.PositiveInfinity };
        int bestCell = -1;
        for (int count = 1; count > 0;)
        {
            int index = pending[--count];
            ref readonly Node node = ref tree[index];
            if (node.Box.SquaredDistanceTo(point) > best.SquaredDistance)
            {
                continue;
            }

            if (node.CellCount == 0)
            {
                int left = index + 1, right = node.Next;
                bool leftFirst = onlyInside
                    || tree[left].Box.SquaredDistanceTo(point) <= tree[right].Box.SquaredDistanceTo(point);
                pending[count++] = leftFirst ? right : left;
                pending[count++] = leftFirst ? left : right;
                continue;
            }

            foreach (int cell in cells.AsSpan(node.Next, node.CellCount))
            {
                ReadOnlySpan<int> vertices = mesh.VerticesOf(cell);
                if (onlyInside)
                {
                    if (Projection.OntoSpan(mesh, vertices, point).IsInside)
                    {
                        return cell;
                    }

                    continue;
                }

                Projection candidate = Projection.OntoSimplex(mesh, vertices, point);
                if (bestCell < 0 || candidate.SquaredDistance < best.SquaredDistance)
                {
                    (best, bestCell) = (candidate, cell);
                }
            }
        }

        return bestCell;
    }

    private Box Build(ulong[] codes, int first, int end)
    {
        Box box = Box.Empty;
        if (end - first <= MostCellsInLeaf)
        {
            foreach (int cell in cells.AsSpan(first..end))
            {
                foreach (int vertex in mesh.VerticesOf(cell))
                {
                    box = box.With(mesh.PositionOf(vertex));
                }
            }

            nodes.Add(new Node(box, first, end - first));
            return box;
        }

        int index = nodes.Count, middle = first + Split(codes.AsSpan(first..end));
        nodes.Add(default);
        box = Build(codes, first, middle);
        int right = nodes.Count;
        box = box.With(Build(codes, middle, end));
        nodes[index] = new Node(box, right, CellCount: 0);
        return box;
    }

    /// <summary>Where the highest bit in which the codes differ turns on: a plane that halves their box.</summary>
    private static int Split(ReadOnlySpan<ulong> codes)
    {
        if (codes[0] == codes[^1])
        {
            return codes.Length / 2;
        }

        int bit = BitOperations.Log2(codes[0] ^ codes[^1]);
        int found = codes.BinarySearch(codes[^1] >> bit << bit);
        return found < 0 ? ~found : codes[..(found + 1)].LastIndexOfAnyExcept(codes[found]) + 1;
    }

    /// <summary>A leaf's cells start at Next. Any other node is followed by one child, and Next is the other.</summary>
    private readonly record struct Node(Box Box, int Next, int CellCount);
}
