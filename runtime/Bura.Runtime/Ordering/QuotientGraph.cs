using System.Runtime.CompilerServices;
using Bura.Memory;
using Bura.Sparse;

namespace Bura.Ordering;

/// <summary>
/// A graph under elimination, where an eliminated vertex stands for the clique that it leaves. A vertex's list may be
/// stale: its degree is then still an upper bound, and each entry still leads to the clique that took it over.
/// </summary>
internal sealed class QuotientGraph
{
    private QuotientVertex[] vertices = [];
    private int[] lists = [];
    private int size;

    // The end of the last list.
    private int used;
    private int stamp;

    public QuotientVertex[] Vertices => vertices;

    /// <summary>The vertices below this number are to be ordered. The others are the border.</summary>
    public int Free { get; private set; }

    /// <summary>The weight that is not yet eliminated.</summary>
    public int Remaining { get; set; }

    /// <summary>A mark that no vertex has yet.</summary>
    public int NewStamp() => ++stamp;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Load(Graph graph, ReadOnlySpan<int> labels)
    {
        size = Remaining = graph.Size;
        Free = labels.Length;
        used = graph.EdgeEnds;
        stamp = 0;
        HugePages.Reserve(ref vertices, size);
        HugePages.Reserve(ref lists, (int)Math.Min((2L * used) + size, Array.MaxLength));
        graph.Neighbours.AsSpan(0, used).CopyTo(lists);
        for (int v = 0; v < size; v++)
        {
            int degree = graph.Degree(v);
            vertices[v] = new QuotientVertex
            {
                Start = graph.Starts[v],
                Length = degree,
                Weight = 1,
                Degree = degree,
                NextMerged = -1,
                LastMerged = v,
                Label = v < Free ? labels[v] : 0,
            };
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<int> List(int v) => lists.AsSpan(vertices[v].Start, vertices[v].Length);

    /// <summary>
    /// Replaces the pivot's list by all the vertices that it reaches, and flags those with a negative weight.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void FormClique(int pivot)
    {
        if (lists.Length - used < Remaining)
        {
            Compact();
        }

        ref var p = ref vertices[pivot];
        if (p.IsStale)
        {
            Refresh(pivot, pivot);
        }

        Remaining -= p.Weight;
        p.Weight = 0;
        int start = used;
        var list = List(pivot);
        p.Degree = Gather(list[p.Cliques..]);
        foreach (int clique in list[..p.Cliques])
        {
            p.Degree += Gather(List(clique));
            Absorb(ref vertices[clique], pivot);
        }

        p.Start = start;
        p.Length = used - start;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Gather(ReadOnlySpan<int> candidates)
    {
        int total = 0;
        foreach (int v in candidates)
        {
            ref int weight = ref vertices[v].Weight;
            if (weight > 0)
            {
                total += weight;
                weight = -weight;
                lists[used++] = v;
            }
        }

        return total;
    }

    public static void Absorb(ref QuotientVertex clique, int heir) => (clique.Degree, clique.Length) = (~heir, 0);

    /// <summary>Keeps only the first members of the clique that was formed last.</summary>
    public void ShortenClique(int pivot, int length)
    {
        vertices[pivot].Length = length;
        used = vertices[pivot].Start + length;
    }

    /// <summary>
    /// Rewrites a stale list as it would have stood before this pivot: eliminated neighbours and absorbed cliques
    /// give way to the cliques that hold them now, each listed once.
    /// </summary>
    public void Refresh(int v, int pivot)
    {
        var list = List(v);
        int now = NewStamp(), cliques = 0, kept = 0;
        foreach (int entry in list)
        {
            int current = HeirOf(entry);
            ref var other = ref vertices[current];
            bool isNeighbour = other.Weight != 0 || current == pivot;
            bool wasMerged = !isNeighbour && other.Length == 0;
            if (wasMerged || other.Stamp == now)
            {
                continue;
            }

            other.Stamp = now;
            list[kept++] = current;
            if (!isNeighbour)
            {
                list[kept - 1] = list[cliques];
                list[cliques++] = current;
            }
        }

        ref var vertex = ref vertices[v];
        (vertex.Cliques, vertex.Length, vertex.Missed) = (cliques, kept, 0);
    }

    /// <summary>The last in a chain of absorptions, or the entry itself. The chain is shortened for others.</summary>
    private int HeirOf(int entry)
    {
        int heir = entry;
        while (vertices[heir].Degree < 0)
        {
            heir = ~vertices[heir].Degree;
        }

        while (entry != heir)
        {
            ref int link = ref vertices[entry].Degree;
            (entry, link) = (~link, ~heir);
        }

        return heir;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Merge(int keeper, int v)
    {
        vertices[vertices[keeper].LastMerged].NextMerged = v;
        vertices[keeper].LastMerged = vertices[v].LastMerged;
        vertices[v].Weight = vertices[v].Length = 0;
    }

    // The live lists never total more than the graph's edges, so the copy always has room.
    private void Compact()
    {
        var packed = HugePages.Uninitialized<int>(lists.Length);
        used = 0;
        for (int v = 0; v < size; v++)
        {
            List(v).CopyTo(packed.AsSpan(used));
            vertices[v].Start = used;
            used += vertices[v].Length;
        }

        lists = packed;
    }
}
