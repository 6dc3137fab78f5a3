using System.Runtime.CompilerServices;

namespace Bura.Discretization.Geometry;

/// <summary>Finds simplices that are listed more than once, with their vertices in any order.</summary>
internal static class RepeatedCells
{
    /// <returns>For each simplex, the first one with the same vertices: usually itself.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int[] FirstCopies(ReadOnlySpan<int> cells, int corners, int vertexCount)
    {
        var firstCopy = new int[cells.Length / corners];
        var starts = new int[vertexCount + 2];
        for (int cell = 0; cell < firstCopy.Length; cell++)
        {
            starts[SimplexKey.Of(cells.Slice(cell * corners, corners)).First + 2]++;
        }

        for (int i = 2; i < starts.Length; i++)
        {
            starts[i] += starts[i - 1];
        }

        // Listed by their lowest vertex, the simplices sort in short runs.
        var entries = new Entry[firstCopy.Length];
        for (int cell = 0; cell < firstCopy.Length; cell++)
        {
            var key = SimplexKey.Of(cells.Slice(cell * corners, corners));
            entries[starts[key.First + 1]++] = new(Pack(key.Second, key.Third), key.Fourth, cell);
        }

        for (int vertex = 0; vertex < vertexCount; vertex++)
        {
            Span<Entry> run = entries.AsSpan(starts[vertex]..starts[vertex + 1]);
            run.Sort();
            for (int i = 0; i < run.Length; i++)
            {
                bool repeats = i > 0 && run[i].Middle == run[i - 1].Middle && run[i].Last == run[i - 1].Last;
                firstCopy[run[i].Cell] = repeats ? firstCopy[run[i - 1].Cell] : run[i].Cell;
            }
        }

        return firstCopy;
    }

    private static long Pack(int high, int low) => ((long)high << 32) + low;

    private readonly record struct Entry(long Middle, int Last, int Cell) : IComparable<Entry>
    {
        public int CompareTo(Entry other) => Middle != other.Middle
            ? Middle.CompareTo(other.Middle)
            : Pack(Last, Cell).CompareTo(Pack(other.Last, other.Cell));
    }
}
