using System.Runtime.CompilerServices;
using Bura.Memory;

namespace Bura.Ordering;

/// <summary>
/// Vertices in buckets by a small whole score. The lowest comes out first, and among equals the latest.
/// </summary>
internal sealed class ScoreQueue
{
    private Link[] links = [];
    private int vertices;
    private int highest;
    private int lowest;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Reset(int vertexCount, int highestScore)
    {
        vertices = vertexCount;
        highest = lowest = highestScore;
        HugePages.Reserve(ref links, vertices + highest + 1);

        // Each bucket is a ring through its own head, so that removal needs no special case.
        for (int i = 0; i <= vertices + highest; i++)
        {
            links[i] = new Link { Next = i, Previous = i };
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int vertex, int score)
    {
        score = Math.Min(score, highest);
        lowest = Math.Min(lowest, score);
        int head = vertices + score, next = links[head].Next;
        links[vertex] = new Link { Next = next, Previous = head };
        links[next].Previous = links[head].Next = vertex;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Remove(int vertex)
    {
        var link = links[vertex];
        links[link.Previous].Next = link.Next;
        links[link.Next].Previous = link.Previous;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int TakeLowest()
    {
        while (links[vertices + lowest].Next >= vertices)
        {
            lowest++;
        }

        int vertex = links[vertices + lowest].Next;
        Remove(vertex);
        return vertex;
    }

    /// <summary>A vertex's place, or a bucket's head, in a ring.</summary>
    private struct Link
    {
        public int Next;
        public int Previous;
    }
}
