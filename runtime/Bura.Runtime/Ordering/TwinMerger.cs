using System.Runtime.CompilerServices;
using Bura.Memory;

namespace Bura.Ordering;

/// <summary>Merges the members of a clique that have the same list. They can be eliminated as one.</summary>
internal sealed class TwinMerger(QuotientGraph graph)
{
    // 2³² over the golden ratio, which spreads nearby hashes over the whole table.
    private const uint HashSpreader = 2654435769;

    private int[] firstWithHash = [];

    /// <summary>Each member must hold the hash of its list.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Merge(ReadOnlySpan<int> members)
    {
        int slots = (int)System.Numerics.BitOperations.RoundUpToPowerOf2((uint)(2 * members.Length));
        HugePages.Reserve(ref firstWithHash, slots);
        var vertices = graph.Vertices;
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
            graph.Merge(table[slot], v);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool AreTwins(int a, int b)
    {
        var vertices = graph.Vertices;
        if (vertices[a].Length != vertices[b].Length || (a < graph.Free) != (b < graph.Free))
        {
            return false;
        }

        int now = graph.NewStamp();
        foreach (int u in graph.List(a))
        {
            vertices[u].Stamp = now;
        }

        foreach (int u in graph.List(b))
        {
            if (vertices[u].Stamp != now)
            {
                return false;
            }
        }

        return true;
    }
}
