using System.Runtime.InteropServices;
using Bura.Native.Boundary;
using static Bura.Native.Boundary.Arguments;

namespace Bura.Native.Calls;

/// <summary>The functions of bura.h that take no handle.</summary>
internal static unsafe class LibraryCalls
{
    [UnmanagedCallersOnly(EntryPoint = "bura_last_error")]
    public static nint LastError() => Call.LastError;

    [UnmanagedCallersOnly(EntryPoint = "bura_vector_bits")]
    public static Status VectorBits(int* bits) => Call.Run(() => Required(bits) = Simd.VectorBits);

    [UnmanagedCallersOnly(EntryPoint = "bura_set_interrupt")]
    public static Status SetInterrupt(delegate* unmanaged<nint, int> shouldStop, nint context, double seconds) =>
        Call.Run(() => Interruption.Set(shouldStop, context, seconds));
}
