using Bura.Memory;

namespace Bura.Native.Boundary;

/// <summary>
/// Gives freed memory back to the system. In a .NET program the next garbage collection does that, but here none comes
/// unless the library is called again.
/// </summary>
internal static class MemoryReturn
{
    // A heap this small is not worth a collection.
    private const long SmallHeap = 32 << 20;

    // Fresh memory is slow to touch, so a solver that is made this soon after another was freed takes over its memory.
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(0.5);

    private static readonly Timer Delay = new(static _ => ReturnAfterGrace());

    public static void AfterFree()
    {
        if (Handles.IsAnyLive)
        {
            Delay.Change(Grace, Timeout.InfiniteTimeSpan);
        }
        else
        {
            ReturnAll();
        }
    }

    // A collection would hold up a call that is running, and take pages that it is about to use again.
    private static void ReturnAfterGrace()
    {
        if (Call.IsAnyRunning)
        {
            NativeBlock.FreeSpares();
            Delay.Change(Grace, Timeout.InfiniteTimeSpan);
        }
        else
        {
            ReturnAll();
        }
    }

    private static void ReturnAll()
    {
        NativeBlock.FreeSpares();
        if (GC.GetTotalMemory(forceFullCollection: false) > SmallHeap)
        {
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        }
    }
}
