using System.Runtime.InteropServices;

namespace Bura.Memory;

/// <summary>
/// Aligned, uninitialised native memory. Touching fresh pages can cost more than factoring, so a released
/// block waits to be taken again until the next garbage collection or the next new block.
/// </summary>
internal sealed unsafe class NativeBlock
{
    private const int CacheLine = 64;

    private static readonly List<WeakReference<NativeBlock>> Spares = [];

    private readonly long bytes;
    private void* address;

    private NativeBlock(long bytes)
    {
        bool huge = bytes >= HugePages.Size;
        try
        {
            address = NativeMemory.AlignedAlloc(checked((nuint)bytes), (nuint)(huge ? HugePages.Size : CacheLine));
        }
        catch (Exception failure) when (failure is OutOfMemoryException or OverflowException)
        {
            throw new InsufficientMemoryException(
                FormattableString.Invariant($"The system refused {bytes >> 20} MiB. Set a memory limit that it can give, or use conjugate gradients."), failure);
        }

        this.bytes = bytes;
        GC.AddMemoryPressure(bytes);
        HugePages.Request(address, bytes);
    }

    ~NativeBlock() => Free();

    public void* Address => address;

    public static NativeBlock Take<T>(long count)
        where T : unmanaged
    {
        long bytes = Math.Max(count * sizeof(T), 1);
        lock (Spares)
        {
            for (int i = Spares.Count - 1; i >= 0; i--)
            {
                if (Spares[i].TryGetTarget(out var spare) && spare.bytes == bytes)
                {
                    Spares.RemoveAt(i);
                    return spare;
                }
            }

            // Freeing first keeps spares from ever raising the peak.
            FreeSpares();
        }

        return new NativeBlock(bytes);
    }

    public static void FreeSpares()
    {
        lock (Spares)
        {
            foreach (var reference in Spares)
            {
                if (reference.TryGetTarget(out var spare))
                {
                    spare.Free();
                }
            }

            Spares.Clear();
        }
    }

    /// <summary>The span is valid while this block is reachable and not released.</summary>
    public Span<T> AsSpan<T>(int count)
        where T : unmanaged
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan((long)count * sizeof(T), bytes);
        return new Span<T>(address, count);
    }

    /// <summary>Gives the block up. Its owner must call this once at most, and not touch the block again.</summary>
    public void Release()
    {
        if (bytes < HugePages.Size)
        {
            Free();
            return;
        }

        lock (Spares)
        {
            Spares.Add(new WeakReference<NativeBlock>(this));
        }
    }

    private void Free()
    {
        if (address is not null)
        {
            NativeMemory.AlignedFree(address);
            address = null;
            GC.RemoveMemoryPressure(bytes);
        }
    }
}
