using System.Runtime.InteropServices;

namespace Bura.Memory;

/// <summary>
/// Touching memory for the first time in 4 KiB pages can cost more than the work done in it.
/// Linux gives 2 MiB pages on request. The request is a hint: where it cannot be made, nothing happens.
/// </summary>
internal static unsafe class HugePages
{
    public const int Size = 2 << 20;

    private const int DoublesInSmallPage = 4096 / sizeof(double);

    // Linux's MADV_HUGEPAGE.
    private const int AdviseHugePages = 14;

    private static readonly nint Advise = OperatingSystem.IsLinux() ? FindLoadedFunction("madvise") : 0;

    /// <summary>An array whose values are not set. Pages that are never touched cost no memory.</summary>
    public static T[] Uninitialized<T>(int length)
        where T : unmanaged => Requested(GC.AllocateUninitializedArray<T>(length));

    /// <summary>An array of zeros. Fresh memory is zero already, so the collector has not touched it yet.</summary>
    public static T[] Zeroed<T>(int length)
        where T : unmanaged => Requested(new T[length]);

    /// <summary>Replaces an array that is too short by an uninitialised one.</summary>
    public static void Reserve<T>(ref T[] array, int length)
        where T : unmanaged => array = array.Length < length ? Uninitialized<T>(length) : array;

    /// <summary>Has the system hand over the pages of memory whose values do not matter yet.</summary>
    public static void Touch(Span<double> memory)
    {
        for (long i = 0; i < memory.Length; i += DoublesInSmallPage)
        {
            memory[(int)i] = 0;
        }
    }

    /// <summary>Asks for huge pages wherever whole ones fit in the range. A refusal does not matter.</summary>
    public static void Request(void* start, long bytes)
    {
        nuint wholePages = ~(nuint)(Size - 1);
        nuint first = ((nuint)start + Size - 1) & wholePages;
        nuint end = ((nuint)start + (nuint)bytes) & wholePages;
        if (first < end && Advise != 0)
        {
            _ = ((delegate* unmanaged<nuint, nuint, int, int>)Advise)(first, end - first, AdviseHugePages);
        }
    }

    /// <summary>
    /// A C function that the process already has, or zero. No library is loaded for it: a statically linked program
    /// may find no C library, or one that does not match its own.
    /// </summary>
    public static nint FindLoadedFunction(string name)
    {
        try
        {
            nint program = NativeLibrary.GetMainProgramHandle();
            return NativeLibrary.TryGetExport(program, name, out nint function) ? function : 0;
        }
        catch (SystemException)
        {
            // A host without a dynamic loader has no handle to give.
            return 0;
        }
    }

    private static T[] Requested<T>(T[] array)
        where T : unmanaged
    {
        fixed (T* start = array)
        {
            Request(start, (long)array.Length * sizeof(T));
        }

        return array;
    }
}
