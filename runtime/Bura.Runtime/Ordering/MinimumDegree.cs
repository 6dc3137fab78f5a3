using System.Runtime.CompilerServices;
using Bura.Memory;
using Bura.Sparse;

namespace Bura.Ordering;

/// <summary>
/// Greedy elimination on the quotient graph, where an eliminated vertex stands for the clique that it leaves.
/// Degrees are bounded as by Amestoy, Davis and Duff (1996); the pivot is that of least approximate fill, as by
/// Rothberg and Eisenstat (1998).
/// </summary>
/// <remarks>
/// Each pivot rewrites the lists of its clique's members. For a vertex with d neighbours that would take d² steps in
/// all, so a long list is left stale until enough has been eliminated around it to pay for reading it. Meanwhile the
/// vertex's degree is still an upper bound, and each entry of its list still leads to the clique that took it over.
/// </remarks>
internal sealed class MinimumDegree
{
    // Cliques beyond this are too large to factor in any order.
    private const int HighestScore = 1 << 17;

    // Longer than the rows of usual meshes, whose lists are therefore never stale.
    private const int ShortList = 128;

    // A list within this many times the new clique is read at once: the clique may cover much of it.
    private const int EntriesPerMember = 8;

    // The entries of a stale list that each vertex eliminated beside it pays for. Each adds an entry to the factor.
    private const int EntriesPerMissed = 2;

    // 2³² over the golden ratio, which spreads nearby hashes over the whole table.
    private const uint HashSpreader = 2654435769;

    private readonly ScoreQueue queue = new();
    private Vertex[] vertices = [];
    private int[] lists = [];
    private int[] firstWithHash = [];
    private int size;

    // The vertices below this number are to be ordered. The others are the border.
    private int free;

    // The end of the last list.
    private int used;
    private int stamp;

    // The weight that is not yet eliminated.
    private int remaining;

    /// <summary>The entries of members' lists that have been read so far, which measures the work.</summary>
    public long EntriesRead { get; private set; }

    /// <summary>
    /// Puts the labels of the graph's first vertices in order. The others are a border that is eliminated later: they
    /// count in degrees.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Order(Graph graph, Span<int> labels)
    {
        Load(graph, labels);
        for (int done = 0; done < labels.Length;)
        {
            int pivot = queue.TakeLowest();
            int pivotWeight = vertices[pivot].Weight;
            FormClique(pivot);
            var members = List(pivot);
            ChooseListsToRead(pivot, pivotWeight, members);
            MeasureOlderCliques(members);
            PruneLists(pivot, members);
            MergeTwins(members);
            Rescore(pivot, members);
            for (int v = pivot; v >= 0; v = vertices[v].NextMerged)
            {
                labels[done++] = vertices[v].Label;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Load(Graph graph, ReadOnlySpan<int> labels)
    {
        size = remaining = graph.Size;
        free = labels.Length;
        used = graph.EdgeEnds;
        stamp = 0;
        if (vertices.Length < size)
        {
            vertices = HugePages.Uninitialized<Vertex>(size);
        }

        if (lists.Length < (2L * used) + size)
        {
            lists = HugePages.Uninitialized<int>((int)Math.Min((2L * used) + size, Array.MaxLength));
        }

        graph.Neighbours.AsSpan(0, used).CopyTo(lists);
        queue.Reset(free, Math.Min(Score(size, 0, 1), HighestScore));
        for (int v = 0; v < size; v++)
        {
            int degree = graph.Degree(v);
            vertices[v] = new Vertex
            {
                Start = graph.Starts[v],
                Length = degree,
                Weight = 1,
                Degree = degree,
                NextMerged = -1,
                LastMerged = v,
            };
            if (v < free)
            {
                vertices[v].Label = labels[v];
                queue.Add(v, Score(degree, 0, 1));
            }
        }
    }

    // The root of the fill: pairs of neighbours, less those that the newest clique has joined. Dividing it by the whole
    // weight suits grids and harms structures with several unknowns a node; not dividing does the reverse.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Score(int degree, int joined, int weight)
    {
        const int BucketsPerDegree = 4;
        float newPairs = ((float)degree * (degree - 1)) - ((float)joined * (joined - 1));
        return (int)(BucketsPerDegree * MathF.Sqrt(newPairs / MathF.Sqrt(weight)));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<int> List(int v) => lists.AsSpan(vertices[v].Start, vertices[v].Length);

    /// <summary>
    /// Replaces the pivot's list by all the vertices that it reaches, and flags those with a negative weight.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FormClique(int pivot)
    {
        if (lists.Length - used < remaining)
        {
            Compact();
        }

        ref var p = ref vertices[pivot];
        if (p.IsStale)
        {
            Refresh(pivot, pivot);
        }

        remaining -= p.Weight;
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
                if (v < free)
                {
                    queue.Remove(v);
                }
            }
        }

        return total;
    }

    private static void Absorb(ref Vertex clique, int heir) => (clique.Degree, clique.Length) = (~heir, 0);

    /// <summary>Leaves stale the lists that are too long to read now, and brings the others up to date.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ChooseListsToRead(int pivot, int pivotWeight, ReadOnlySpan<int> members)
    {
        long paidByClique = ShortList + ((long)EntriesPerMember * vertices[pivot].Degree), read = 0;
        foreach (int v in members)
        {
            ref var member = ref vertices[v];
            if (member.Length > paidByClique + ((long)EntriesPerMissed * member.Missed))
            {
                member.Missed += pivotWeight;
                continue;
            }

            read += member.Length;
            if (member.IsStale)
            {
                Refresh(v, pivot);
            }
        }

        EntriesRead += read;
    }

    /// <summary>
    /// Rewrites a stale list as it would have stood before this pivot: eliminated neighbours and absorbed cliques
    /// give way to the cliques that hold them now, each listed once.
    /// </summary>
    private void Refresh(int v, int pivot)
    {
        var list = List(v);
        int now = ++stamp, cliques = 0, kept = 0;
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

    /// <summary>Finds how much of each older clique lies outside the new one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MeasureOlderCliques(ReadOnlySpan<int> members)
    {
        int now = ++stamp;
        var all = vertices;
        foreach (int v in members)
        {
            ref var member = ref all[v];
            if (member.IsStale)
            {
                continue;
            }

            foreach (int c in lists.AsSpan(member.Start, member.Cliques))
            {
                ref var clique = ref all[c];
                clique.Scratch = (clique.Stamp == now ? clique.Scratch : clique.Degree) + member.Weight;
                clique.Stamp = now;
            }
        }
    }

    /// <summary>
    /// Drops from each member's list what the new clique covers, and leaves its degree outside that clique and a hash.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void PruneLists(int pivot, ReadOnlySpan<int> members)
    {
        var all = vertices;
        foreach (int v in members)
        {
            ref var member = ref all[v];
            if (member.IsStale)
            {
                continue;
            }

            var list = lists.AsSpan(member.Start, member.Length);
            int kept = 0, hash = 0;
            long outside = 0;
            foreach (int c in list[..member.Cliques])
            {
                ref var clique = ref all[c];
                if (clique.Scratch > 0)
                {
                    outside += clique.Scratch;
                    hash += list[kept++] = c;
                }
                else
                {
                    Absorb(ref clique, pivot);
                }
            }

            int cliques = kept;
            foreach (int u in list[member.Cliques..])
            {
                if (all[u].Weight > 0)
                {
                    outside += all[u].Weight;
                    hash += list[kept++] = u;
                }
            }

            if (kept == 0 && v < free)
            {
                // It has no neighbour outside the clique, so it can follow the pivot at no cost.
                all[pivot].Degree += member.Weight;
                remaining += member.Weight;
                Merge(pivot, v);
                continue;
            }

            // There is room: the list lost the pivot, or a clique that the pivot absorbed.
            list[kept] = list[cliques];
            list[cliques] = pivot;
            (member.Cliques, member.Length, member.Scratch) = (cliques + 1, kept + 1, hash);
            member.Degree = (int)Math.Min(member.Degree, outside);
        }
    }

    /// <summary>Merges members that have the same list; they can be eliminated as one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MergeTwins(ReadOnlySpan<int> members)
    {
        int slots = (int)System.Numerics.BitOperations.RoundUpToPowerOf2((uint)(2 * members.Length));
        if (firstWithHash.Length < slots)
        {
            firstWithHash = new int[slots];
        }

        var table = firstWithHash.AsSpan(0, slots);
        table.Fill(-1);
        foreach (int v in members)
        {
            ref var member = ref vertices[v];
            if (member.Weight == 0 || member.IsStale)
            {
                continue;
            }

            int slot = (int)((ulong)((uint)member.Scratch * HashSpreader) * (uint)slots >> 32);
            while (table[slot] >= 0 && !(vertices[table[slot]].Scratch == member.Scratch && AreTwins(table[slot], v)))
            {
                slot = (slot + 1) & (slots - 1);
            }

            if (table[slot] < 0)
            {
                table[slot] = v;
                continue;
            }

            vertices[table[slot]].Weight += member.Weight;
            Merge(table[slot], v);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool AreTwins(int a, int b)
    {
        if (vertices[a].Length != vertices[b].Length || (a < free) != (b < free))
        {
            return false;
        }

        int now = ++stamp;
        foreach (int u in List(a))
        {
            vertices[u].Stamp = now;
        }

        foreach (int u in List(b))
        {
            if (vertices[u].Stamp != now)
            {
                return false;
            }
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Merge(int keeper, int v)
    {
        vertices[vertices[keeper].LastMerged].NextMerged = v;
        vertices[keeper].LastMerged = vertices[v].LastMerged;
        vertices[v].Weight = vertices[v].Length = 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Rescore(int pivot, Span<int> members)
    {
        int cliqueWeight = vertices[pivot].Degree, kept = 0;
        foreach (int v in members)
        {
            ref var member = ref vertices[v];
            if (member.Weight == 0)
            {
                continue;
            }

            member.Weight = -member.Weight;
            member.Degree = Math.Min(member.Degree + cliqueWeight, remaining) - member.Weight;
            members[kept++] = v;
            if (v < free)
            {
                queue.Add(v, Score(member.Degree, cliqueWeight - member.Weight, member.Weight));
            }
        }

        vertices[pivot].Length = kept;
        used = vertices[pivot].Start + kept;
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

    /// <summary>
    /// A vertex, whose list holds its cliques and then its neighbours; once eliminated, a clique, whose list holds its
    /// members.
    /// </summary>
    private struct Vertex
    {
        public int Start, Length, Cliques;

        // The original vertices that it stands for: zero once eliminated or merged.
        public int Weight;

        // A vertex's bound on the weight of its neighbours, or a clique's weight.
        // In an absorbed clique it is negative: the complement of the clique that absorbed it.
        public int Degree;

        // A vertex's hash, or a clique's weight outside the newest clique.
        public int Scratch;

        // The weight of the pivots next to the vertex that its list does not show yet.
        public int Missed;
        public int Stamp, NextMerged, LastMerged, Label;

        public readonly bool IsStale => Missed > 0;
    }
}
