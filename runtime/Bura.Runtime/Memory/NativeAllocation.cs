using System.Runtime.InteropServices;

namespace Bura.Memory;

/// <summary>
/// The memory behind a <see cref="NativeBlock"/>. Touching fresh pages can cost more than factoring, so a large
/// allocation that is given back waits as a spare, until the next garbage collection or the next new allocation.
/// </summary>
internal sealed unsafe class NativeAllocation
{
    private const int CacheLine = 64;

    // Also the lock for every change of owner, since the finalizer's thread takes part in those.
    private static readonly List<WeakReference<NativeAllocation>> Spares = [];

    // The block that holds this memory. Unlike a WeakReference, the handle still sees a block that only objects
    // awaiting finalization can reach.
    private GCHandle borrower;

    private NativeAllocation(long bytes)
    {
        int alignment = bytes >= HugePages.Size ? HugePages.Size : CacheLine;
        borrower = GCHandle.Alloc(null, GCHandleType.WeakTrackResurrection);
        try
        {
            Address = NativeMemory.AlignedAlloc(checked((nuint)bytes), (nuint)alignment);
        }
        catch (Exception failure) when (failure is OutOfMemoryException or OverflowException)
        {
            const string Cure = "Set a memory limit that it can give, or use conjugate gradients.";
            string message = FormattableString.Invariant($"The system refused {bytes >> 20} MiB. {Cure}");
            throw new InsufficientMemoryException(message, failure);
        }

        Bytes = bytes;
        GC.AddMemoryPressure(bytes);
        HugePages.Request(Address, bytes);
    }

    // Being finalized does not prove that the memory is unused: another finalizer may yet use the block, or revive it,
    // or may have given the memory back, to be lent again.
    ~NativeAllocation()
    {
        lock (Spares)
        {
            if (borrower.IsAllocated && borrower.Target is not null)
            {
                GC.ReRegisterForFinalize(this);
            }
            else
            {
                Free();
            }
        }
    }

    /// <summary>Null once the memory is freed.</summary>
    public void* Address { get; private set; }

    public long Bytes { get; }

    public static NativeAllocation LendTo(NativeBlock block, long bytes)
    {
        lock (Spares)
        {
            NativeAllocation allocation = TakeSpare(bytes) ?? new NativeAllocation(bytes);
            allocation.borrower.Target = block;
            return allocation;
        }
    }

    /// <summary>Returns to the system all memory that waits to be lent again.</summary>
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

    public void GiveBack()
    {
        lock (Spares)
        {
            borrower.Target = null;
            if (Bytes < HugePages.Size)
            {
                Free();
            }
            else
            {
                Spares.Add(new WeakReference<NativeAllocation>(this));
            }
        }
    }

    private static NativeAllocation? TakeSpare(long bytes)
    {
        for (int i = Spares.Count - 1; i >= 0; i--)
        {
            // A spare that a finalizer gave back may have been freed since, by its own.
            if (Spares[i].TryGetTarget(out var spare) && spare.Bytes == bytes && spare.Address is not null)
            {
                Spares.RemoveAt(i);
                return spare;
            }
        }

        // Freeing them before a new allocation keeps spares from ever raising the peak.
        FreeSpares();
        return null;
    }

    private void Free()
    {
        if (borrower.IsAllocated)
        {
            borrower.Free();
        }

        if (Address is not null)
        {
            NativeMemory.AlignedFree(Address);
            Address = null;
            GC.RemoveMemoryPressure(Bytes);
        }
    }
}
