namespace Bura.Memory;

/// <summary>
/// Aligned, uninitialised native memory, lent to one owner. It is valid until it is released, for as long as any code
/// can reach this object, a finalizer included.
/// </summary>
internal sealed unsafe class NativeBlock
{
    private NativeAllocation? allocation;

    private NativeBlock(long bytes) => allocation = NativeAllocation.LendTo(this, bytes);

    /// <summary>The pointer is valid while this block is reachable and not released.</summary>
    /// <exception cref="ObjectDisposedException">The block has been released.</exception>
    public void* Address => Allocation.Address;

    private NativeAllocation Allocation => allocation ?? throw new ObjectDisposedException(nameof(NativeBlock));

    public static NativeBlock Take<T>(long count)
        where T : unmanaged => new(Math.Max(checked(count * sizeof(T)), 1));

    /// <inheritdoc cref="NativeAllocation.FreeSpares"/>
    public static void FreeSpares() => NativeAllocation.FreeSpares();

    /// <summary>The span is valid while this block is reachable and not released.</summary>
    /// <exception cref="ObjectDisposedException">The block has been released.</exception>
    public Span<T> AsSpan<T>(int count)
        where T : unmanaged
    {
        NativeAllocation memory = Allocation;
        ArgumentOutOfRangeException.ThrowIfGreaterThan((long)count * sizeof(T), memory.Bytes);
        return new Span<T>(memory.Address, count);
    }

    /// <summary>Gives the memory up. Any thread may call this, and a second call does nothing.</summary>
    public void Release() => Interlocked.Exchange(ref allocation, null)?.GiveBack();
}
