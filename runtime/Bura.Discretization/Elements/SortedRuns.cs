using System.Runtime.CompilerServices;

namespace Bura.Discretization.Elements;

/// <summary>Sorts and searches the neighbours of one vertex. For so few, the general routines are slow.</summary>
internal static class SortedRuns
{
    private const int LongestShort = 48;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Sort(Span<int> run)
    {
        if (run.Length > LongestShort)
        {
            run.Sort();
            return;
        }

        for (int next = 1; next < run.Length; next++)
        {
            int item = run[next], place = next;
            for (; place > 0 && run[place - 1] > item; place--)
            {
                run[place] = run[place - 1];
            }

            run[place] = item;
        }
    }

    /// <returns>The item's place, or a negative number.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Find(ReadOnlySpan<int> run, int item)
    {
        if (run.Length > LongestShort)
        {
            return run.BinarySearch(item);
        }

        // Counting has no branch to mispredict.
        int place = 0;
        foreach (int other in run)
        {
            place += (other - item) >>> 31;
        }

        return place < run.Length && run[place] == item ? place : -1;
    }
}
