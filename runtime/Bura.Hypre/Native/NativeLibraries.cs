using System.Runtime.InteropServices;
using System.Text;

namespace Bura.Hypre.Native;

/// <summary>
/// Loads hypre and refuses a build that the bindings do not fit. MPI's functions are looked up through
/// hypre's handle, so they belong to the very MPI that hypre was linked with.
/// </summary>
internal static unsafe class NativeLibraries
{
    public const string Name = "hypre";
    public const string PathVariable = "BURA_HYPRE_LIBRARY";

    private const string Cure =
        "On Debian or Ubuntu, install the packages libhypre-dev and openmpi-bin. Elsewhere, build hypre as a shared "
        + $"library with Open MPI and its default number types, and set {PathVariable} to its path.";

    private static readonly Lazy<nint> Library = new(LoadInstalled);

    /// <exception cref="DllNotFoundException">There is no hypre.</exception>
    /// <exception cref="NotSupportedException">The bindings do not fit its build.</exception>
    public static void EnsureLoaded() => _ = Library.Value;

    public static nint Export(string symbol) => NativeLibrary.GetExport(Library.Value, symbol);

    /// <summary>
    /// Starts hypre. The function got its longer name in 2.29; since then the shorter is only a macro.
    /// </summary>
    public static void InitializeHypre() => ((delegate* unmanaged<int>)FindInitializer(Library.Value))();

    public static nint FindInitializer(nint library) =>
        NativeLibrary.TryGetExport(library, "HYPRE_Initialize", out nint function)
            ? function
            : NativeLibrary.GetExport(library, "HYPRE_Init");

    public static nint Load(string path)
    {
        nint library;
        try
        {
            library = NativeLibrary.Load(path);
        }
        catch (Exception error) when (error is DllNotFoundException or BadImageFormatException)
        {
            throw new DllNotFoundException($"hypre could not be loaded from {path}. {Cure}", error);
        }

        if ((NumberMismatch(library) ?? MpiMismatch(library)) is { } mismatch)
        {
            NativeLibrary.Free(library);
            throw new NotSupportedException($"{path} {mismatch}. {Cure}");
        }

        return library;
    }

    private static nint LoadInstalled()
    {
        string usual = OperatingSystem.IsMacOS() ? "libHYPRE.dylib" : "libHYPRE.so";
        string? chosen = Environment.GetEnvironmentVariable(PathVariable);
        nint library = Load(string.IsNullOrEmpty(chosen) ? usual : chosen);
        var bindings = typeof(NativeLibraries).Assembly;
        NativeLibrary.SetDllImportResolver(bindings, (name, _, _) => name == Name ? library : 0);
        return library;
    }

    // hypre has no call that tells its type sizes, but its routines that swap two array elements show them.
    private static string? NumberMismatch(nint library)
    {
        (string Swap, string Type, int Bytes)[] expected =
        [
            ("hypre_swap", "HYPRE_Int", sizeof(int)),
            ("hypre_BigSwap", "HYPRE_BigInt", sizeof(int)),
            ("hypre_swap_d", "HYPRE_Real", sizeof(double)),
            ("hypre_swap_c", "HYPRE_Complex", sizeof(double)),
        ];
        foreach ((string swap, string type, int bytes) in expected)
        {
            if (!NativeLibrary.TryGetExport(library, swap, out nint routine))
            {
                return $"does not export {swap}, so it is not a build of hypre whose number types can be checked";
            }

            int actual = ElementSize(routine);
            if (actual != bytes)
            {
                const string Needed = "Bura.Hypre needs 32-bit indices and real doubles";
                return FormattableString.Invariant($"was built with a {8 * actual}-bit {type}, but {Needed}");
            }
        }

        return null;
    }

    // Two elements are swapped in an array whose bytes hold their own offsets; the first byte is then the element's
    // size.
    private static int ElementSize(nint swap)
    {
        // Two elements of the widest type that hypre can be built with, and more.
        const int Room = 128;
        byte* offsets = (byte*)NativeMemory.AlignedAlloc(Room, Room);
        for (int i = 0; i < Room; i++)
        {
            offsets[i] = (byte)i;
        }

        ((delegate* unmanaged<byte*, nint, nint, void>)swap)(offsets, 0, 1);
        int size = offsets[0];
        NativeMemory.AlignedFree(offsets);
        return size;
    }

    private static string? MpiMismatch(nint library)
    {
        if (NativeLibrary.TryGetExport(library, "ompi_mpi_comm_world", out _))
        {
            return null;
        }

        if (!NativeLibrary.TryGetExport(library, "MPI_Get_library_version", out nint getVersion))
        {
            return "was built without MPI, but Bura.Hypre needs Open MPI";
        }

        // Twice MPICH's MPI_MAX_LIBRARY_VERSION_STRING, the longest there is.
        const int VersionRoom = 16384;
        var text = new byte[VersionRoom];
        int length = 0;
        fixed (byte* start = text)
        {
            ((delegate* unmanaged<byte*, int*, int>)getVersion)(start, &length);
        }

        string version = Encoding.UTF8.GetString(text).Split('\n', '\0')[0].Trim();
        return $"is linked with an unsupported MPI ({version}), but Bura.Hypre needs Open MPI";
    }
}
