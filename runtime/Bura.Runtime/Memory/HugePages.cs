using System.Runtime.InteropServices;

namespace Bura.Memory;

/// <summary>Touching memory for the first time in 4 KiB pages can cost more than the work done in it. Linux gives 2 MiB pages on request.</summary>
internal static unsafe partial class HugePages
{
    public const int Size = 2 << 20;

    private const int AdviseHugePages = 14;

    /// <summary>An array whose values are not set. Pages that are never touched cost no memory.</summary>
    public static T[] Uninitialized<T>(int length)
        where T : unmanaged
    {
        var array = GC.AllocateUninitializedArray<T>(length);
        fixed (T* start = array)
        {
            Request(start, (long)length * sizeof(T));
        }

        return array;
    }

    /// <summary>Asks for huge pages wherever whole ones fit in the range. It is only advice, so a refusal does not matter.</summary>
    public static void Request(void* start, long bytes)
    {
        nuint first = ((nuint)start + Size - 1) & ~(nuint)(Size - 1), end = ((nuint)start + (nuint)bytes) & ~(nuint)(Size - 1);
        if (first < end && OperatingSystem.IsLinux())
        {
            _ = Advise(first, end - first, AdviseHugePages);
        }
    }

    [LibraryImport("libc", EntryPoint = "madvise")]
    private static partial int Advise(nuint address, nuint length, int advice);
}
