using System.Diagnostics;
using System.Runtime.CompilerServices;
using Bura.Memory;

namespace Bura.Solve;

/// <summary>
/// Puts the heap for large arrays on huge pages. The collector commits memory only as far as the newest array, so
/// arrays of a few megabytes never get them, and their page faults can take as long as the analysis. Memory that it
/// has committed before can.
/// </summary>
internal static class HeapPages
{
    // Each fills most of one of the collector's regions. Pages that are never touched cost nothing.
    private const int Regions = 8, BytesInRegion = 31 << 20;

    public static void Prepare()
    {
        if (OperatingSystem.IsLinux() && GC.GetGCMemoryInfo().TotalAvailableMemoryBytes > 8L * Regions * BytesInRegion)
        {
            Commit();
            GC.Collect();
        }
    }

    /// <summary>Returns the garbage of reading and analysis to the system, before the factors set the peak.</summary>
    /// <returns>The seconds that it took.</returns>
    public static double Trim()
    {
        long start = Stopwatch.GetTimestamp();
        GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        return Stopwatch.GetElapsedTime(start).TotalSeconds;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void Commit() =>
        GC.KeepAlive(Enumerable.Range(0, Regions).Select(_ => HugePages.Uninitialized<byte>(BytesInRegion)).ToArray());
}
