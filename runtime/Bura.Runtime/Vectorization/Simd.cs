using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;

namespace Bura;

/// <summary>The vector instructions that the kernels use in this process.</summary>
public static class Simd
{
    private const int CacheLine = 64;
    private const int ShortRow = 8;

    /// <summary>
    /// 512, 256 or 128. Native AOT gives 128 on x64 unless the program sets <c>IlcInstructionSet</c>.
    /// </summary>
    public static int VectorBits =>
        Vector512.IsHardwareAccelerated ? 512
        : Vector256.IsHardwareAccelerated ? 256
        : 128;

    // Not Avx512F.IsSupported: under Native AOT for x86-64-v3 that is a test at run time, and true without the vectors
    // being usable.
    internal static bool Has32Registers => Vector512.IsHardwareAccelerated || AdvSimd.Arm64.IsSupported;

    /// <summary>A hint only: the address need not be valid.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static unsafe void Prefetch(void* address)
    {
        if (Sse.IsSupported)
        {
            Sse.Prefetch0(address);
        }
    }

    /// <summary>The same for a place in an array, or beyond it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static unsafe void Prefetch<T>(ReadOnlySpan<T> array, nint index)
        where T : unmanaged => Prefetch((T*)Unsafe.AsPointer(ref MemoryMarshal.GetReference(array)) + index);

    /// <summary>The two cache lines that a short row from this place can touch.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static unsafe void PrefetchRow<T>(ReadOnlySpan<T> array, nint index)
        where T : unmanaged
    {
        Prefetch(array, index);
        Prefetch(array, index + ShortRow - 1);
    }

    /// <summary>Into the level 2 cache, for data so far ahead that it would crowd level 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static unsafe void PrefetchFar(void* address)
    {
        if (Sse.IsSupported)
        {
            Sse.Prefetch1(address);
        }
    }

    /// <summary>A value of up to four cache lines, as the unknowns of four right-hand sides are.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static unsafe void PrefetchWhole<T>(T* value)
        where T : unmanaged
    {
        Prefetch(value);
        if (sizeof(T) > CacheLine)
        {
            Prefetch((byte*)value + CacheLine);
        }

        if (sizeof(T) > 2 * CacheLine)
        {
            Prefetch((byte*)value + (2 * CacheLine));
            Prefetch((byte*)value + (3 * CacheLine));
        }
    }
}
