using System.Runtime.InteropServices;

namespace Bura.Benchmarks;

/// <summary>Bura.Native, called as C calls it.</summary>
internal static class SharedLibrary
{
    private const string Name = "libbura.so";

    /// <summary>Takes the library from the folder that BURA_NATIVE names, or else publishes it.</summary>
    /// <returns>Its width of vectors.</returns>
    public static int Load()
    {
        string folder =
            Environment.GetEnvironmentVariable("BURA_NATIVE")
            ?? Publishing.Publish(
                Repository.PathTo("runtime/Bura.Native"),
                Bench.Scratch,
                "native", "-r",
                RuntimeInformation.RuntimeIdentifier);

        // Once it is loaded, the imports below find it by its name.
        NativeLibrary.Load(Path.GetFullPath(Path.Combine(folder, Name)));
        Check(bura_vector_bits(out int bits));
        return bits;
    }

    public static nint CreateOperator(SymmetricMatrix stiffness, SolverMethod method)
    {
        Array[] arrays = [stiffness.RowStartArray, stiffness.ColumnArray, stiffness.ValueArray];
        GCHandle[] pins = [.. arrays.Select(array => GCHandle.Alloc(array, GCHandleType.Pinned))];
        var matrix = new Matrix(
            stiffness.Size,
            stiffness.EntryCount,
            pins[0].AddrOfPinnedObject(),
            pins[1].AddrOfPinnedObject(),
            pins[2].AddrOfPinnedObject(),
            0);
        int status = bura_operator_create(matrix, 0, new Options(method, Threads: 1), out nint a);
        Array.ForEach(pins, pin => pin.Free());
        Check(status);
        return a;
    }

    public static nint CreateSolver(nint a, double alpha, double tolerance)
    {
        Check(bura_solver_create(a, alpha, 0, tolerance, out nint solver));
        return solver;
    }

    public static void Solve(nint solver, double[] f, double[] u) => Check(bura_solve(solver, f.Length, f, u, 0));

    public static void FreeSolver(nint solver) => Check(bura_solver_free(solver));

    public static void FreeOperator(nint a) => Check(bura_operator_free(a));

    private static void Check(int status)
    {
        if (status != 0)
        {
            throw new InvalidOperationException(Marshal.PtrToStringUTF8(bura_last_error()));
        }
    }

    [DllImport(Name)]
    private static extern nint bura_last_error();

    [DllImport(Name)]
    private static extern int bura_vector_bits(out int bits);

    [DllImport(Name)]
    private static extern int bura_operator_create(in Matrix stiffness, nint mass, in Options options, out nint result);

    [DllImport(Name)]
    private static extern int bura_operator_free(nint a);

    [DllImport(Name)]
    private static extern int bura_solver_create(
        nint a, double alpha, double reaction, double tolerance, out nint result);

    [DllImport(Name)]
    private static extern int bura_solve(nint solver, int size, double[] f, [Out] double[] u, nint report);

    [DllImport(Name)]
    private static extern int bura_solver_free(nint solver);

    private readonly record struct Matrix(
        int Size, int EntryCount, nint RowStarts, nint Columns, nint Values, int OneTriangle);

    // The rest of bura_options stays zero.
    [StructLayout(LayoutKind.Sequential, Size = 88)]
    private readonly record struct Options(SolverMethod Method, int Threads);
}
