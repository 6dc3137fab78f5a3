using System.Runtime.CompilerServices;
using Bura.Sparse;

namespace Bura.Ordering;

/// <summary>
/// Greedy elimination on a <see cref="QuotientGraph"/>.
/// Degrees are bounded as by Amestoy, Davis and Duff (1996); the pivot is that of least approximate fill, as by
/// Rothberg and Eisenstat (1998).
/// </summary>
/// <remarks>
/// Each pivot rewrites the lists of its clique's members. For a vertex with d neighbours that would take d² steps in
/// all, so a long list is left stale until enough has been eliminated around it to pay for reading it.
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

    private readonly ScoreQueue queue = new();
    private readonly QuotientGraph quotient = new();
    private readonly TwinMerger twins;

    public MinimumDegree() => twins = new TwinMerger(quotient);

    /// <summary>The entries of members' lists that have been read so far, which measures the work.</summary>
    public long EntriesRead { get; private set; }

    /// <summary>
    /// Puts the labels of the graph's first vertices in order. The others are a border that is eliminated later: they
    /// count in degrees.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Order(Graph graph, Span<int> labels)
    {
        quotient.Load(graph, labels);
        var vertices = quotient.Vertices;
        queue.Reset(labels.Length, Math.Min(Score(graph.Size, 0, 1), HighestScore));
        for (int v = 0; v < labels.Length; v++)
        {
            queue.Add(v, Score(vertices[v].Degree, 0, 1));
        }

        for (int done = 0; done < labels.Length;)
        {
            int pivot = queue.TakeLowest();
            int pivotWeight = vertices[pivot].Weight;
            quotient.FormClique(pivot);
            var members = quotient.List(pivot);
            Dequeue(members);
            ChooseListsToRead(pivot, pivotWeight, members);
            MeasureOlderCliques(members);
            PruneLists(pivot, members);
            twins.Merge(members);
            Rescore(pivot, members);
            for (int v = pivot; v >= 0; v = vertices[v].NextMerged)
            {
                labels[done++] = vertices[v].Label;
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
    private void Dequeue(ReadOnlySpan<int> members)
    {
        foreach (int v in members)
        {
            if (v < quotient.Free)
            {
                queue.Remove(v);
            }
        }
    }

    /// <summary>Leaves stale the lists that are too long to read now, and brings the others up to date.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ChooseListsToRead(int pivot, int pivotWeight, ReadOnlySpan<int> members)
    {
        var vertices = quotient.Vertices;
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
                quotient.Refresh(v, pivot);
            }
        }

        EntriesRead += read;
    }

    /// <summary>Finds how much of each older clique lies outside the new one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MeasureOlderCliques(ReadOnlySpan<int> members)
    {
        int now = quotient.NewStamp();
        var vertices = quotient.Vertices;
        foreach (int v in members)
        {
            ref var member = ref vertices[v];
            if (member.IsStale)
            {
                continue;
            }

            foreach (int c in quotient.List(v)[..member.Cliques])
            {
                ref var clique = ref vertices[c];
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
        var vertices = quotient.Vertices;
        foreach (int v in members)
        {
            ref var member = ref vertices[v];
            if (member.IsStale)
            {
                continue;
            }

            var list = quotient.List(v);
            int kept = 0, hash = 0;
            long outside = 0;
            foreach (int c in list[..member.Cliques])
            {
                ref var clique = ref vertices[c];
                if (clique.Scratch > 0)
                {
                    outside += clique.Scratch;
                    hash += list[kept++] = c;
                }
                else
                {
                    QuotientGraph.Absorb(ref clique, pivot);
                }
            }

            int cliques = kept;
            foreach (int u in list[member.Cliques..])
            {
                if (vertices[u].Weight > 0)
                {
                    outside += vertices[u].Weight;
                    hash += list[kept++] = u;
                }
            }

            if (kept == 0 && v < quotient.Free)
            {
                // It has no neighbour outside the clique, so it can follow the pivot at no cost.
                vertices[pivot].Degree += member.Weight;
                quotient.Remaining += member.Weight;
                quotient.Merge(pivot, v);
                continue;
            }

            // There is room: the list lost the pivot, or a clique that the pivot absorbed.
            list[kept] = list[cliques];
            list[cliques] = pivot;
            (member.Cliques, member.Length, member.Scratch) = (cliques + 1, kept + 1, hash);
            member.Degree = (int)Math.Min(member.Degree, outside);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Rescore(int pivot, Span<int> members)
    {
        var vertices = quotient.Vertices;
        int cliqueWeight = vertices[pivot].Degree, kept = 0;
        foreach (int v in members)
        {
            ref var member = ref vertices[v];
            if (member.Weight == 0)
            {
                continue;
            }

            member.Weight = -member.Weight;
            member.Degree = Math.Min(member.Degree + cliqueWeight, quotient.Remaining) - member.Weight;
            members[kept++] = v;
            if (v < quotient.Free)
            {
                queue.Add(v, Score(member.Degree, cliqueWeight - member.Weight, member.Weight));
            }
        }

        quotient.ShortenClique(pivot, kept);
    }
}
