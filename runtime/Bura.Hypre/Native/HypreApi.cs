using System.Runtime.InteropServices;

namespace Bura.Hypre.Native;

/// <summary>
/// hypre's C interface, for 32-bit indices and doubles. Each call returns only the sticky flag that
/// <see cref="GetError"/> gives, so that is read instead.
/// </summary>
internal static partial class HypreApi
{
    public const int ParCsrObject = 5555;

    [LibraryImport(NativeLibraries.Name, EntryPoint = "HYPRE_Finalize")]
    public static partial void Finish();

    [LibraryImport(NativeLibraries.Name, EntryPoint = "HYPRE_GetError")]
    public static partial int GetError();

    [LibraryImport(NativeLibraries.Name, EntryPoint = "HYPRE_ClearAllErrors")]
    public static partial void ClearAllErrors();

    [LibraryImport(NativeLibraries.Name, EntryPoint = "HYPRE_IJMatrixCreate")]
    public static partial void IJMatrixCreate(
        nint communicator, int firstRow, int lastRow, int firstColumn, int lastColumn, out nint matrix);

    [LibraryImport(NativeLibraries.Name, EntryPoint = "HYPRE_IJMatrixSetObjectType")]
    public static partial void IJMatrixSetObjectType(nint matrix, int type);

    [LibraryImport(NativeLibraries.Name, EntryPoint = "HYPRE_IJMatrixSetRowSizes")]
    public static partial void IJMatrixSetRowSizes(nint matrix, ReadOnlySpan<int> sizes);

    [LibraryImport(NativeLibraries.Name, EntryPoint = "HYPRE_IJMatrixInitialize")]
    public static partial void IJMatrixInitialize(nint matrix);

    [LibraryImport(NativeLibraries.Name, EntryPoint = "HYPRE_IJMatrixSetValues")]
    public static partial void IJMatrixSetValues(
        nint matrix,
        int rowCount,
        ReadOnlySpan<int> sizes,
        ReadOnlySpan<int> rows,
        ReadOnlySpan<int> columns,
        ReadOnlySpan<double> values);

    [LibraryImport(NativeLibraries.Name, EntryPoint = "HYPRE_IJMatrixAssemble")]
    public static partial void IJMatrixAssemble(nint matrix);

    [LibraryImport(NativeLibraries.Name, EntryPoint = "HYPRE_IJMatrixGetObject")]
    public static partial void IJMatrixGetObject(nint matrix, out nint parCsr);

    [LibraryImport(NativeLibraries.Name, EntryPoint = "HYPRE_IJMatrixDestroy")]
    public static partial void IJMatrixDestroy(nint matrix);

    [LibraryImport(NativeLibraries.Name, EntryPoint = "HYPRE_IJVectorCreate")]
    public static partial void IJVectorCreate(nint communicator, int firstRow, int lastRow, out nint vector);

    [LibraryImport(NativeLibraries.Name, EntryPoint = "HYPRE_IJVectorSetObjectType")]
    public static partial void IJVectorSetObjectType(nint vector, int type);

    [LibraryImport(NativeLibraries.Name, EntryPoint = "HYPRE_IJVectorInitialize")]
    public static partial void IJVectorInitialize(nint vector);

    [LibraryImport(NativeLibraries.Name, EntryPoint = "HYPRE_IJVectorSetValues")]
    public static partial void IJVectorSetValues(
        nint vector, int count, ReadOnlySpan<int> rows, ReadOnlySpan<double> values);

    [LibraryImport(NativeLibraries.Name, EntryPoint = "HYPRE_IJVectorGetValues")]
    public static partial void IJVectorGetValues(nint vector, int count, ReadOnlySpan<int> rows, Span<double> values);

    [LibraryImport(NativeLibraries.Name, EntryPoint = "HYPRE_IJVectorAssemble")]
    public static partial void IJVectorAssemble(nint vector);

    [LibraryImport(NativeLibraries.Name, EntryPoint = "HYPRE_IJVectorGetObject")]
    public static partial void IJVectorGetObject(nint vector, out nint parVector);

    [LibraryImport(NativeLibraries.Name, EntryPoint = "HYPRE_IJVectorDestroy")]
    public static partial void IJVectorDestroy(nint vector);

    [LibraryImport(NativeLibraries.Name, EntryPoint = "HYPRE_ParVectorSetConstantValues")]
    public static partial void ParVectorSetConstantValues(nint vector, double value);

    [LibraryImport(NativeLibraries.Name, EntryPoint = "HYPRE_ParCSRMatrixMatvec")]
    public static partial void ParCSRMatrixMatvec(double alpha, nint matrix, nint x, double beta, nint y);

    [LibraryImport(NativeLibraries.Name, EntryPoint = "HYPRE_BoomerAMGCreate")]
    public static partial void BoomerAMGCreate(out nint solver);

    [LibraryImport(NativeLibraries.Name, EntryPoint = "HYPRE_BoomerAMGSetMaxIter")]
    public static partial void BoomerAMGSetMaxIter(nint solver, int iterations);

    [LibraryImport(NativeLibraries.Name, EntryPoint = "HYPRE_BoomerAMGSetTol")]
    public static partial void BoomerAMGSetTol(nint solver, double tolerance);

    [LibraryImport(NativeLibraries.Name, EntryPoint = "HYPRE_BoomerAMGSetStrongThreshold")]
    public static partial void BoomerAMGSetStrongThreshold(nint solver, double threshold);

    [LibraryImport(NativeLibraries.Name, EntryPoint = "HYPRE_BoomerAMGSetAggNumLevels")]
    public static partial void BoomerAMGSetAggNumLevels(nint solver, int levels);

    [LibraryImport(NativeLibraries.Name, EntryPoint = "HYPRE_BoomerAMGDestroy")]
    public static partial void BoomerAMGDestroy(nint solver);

    [LibraryImport(NativeLibraries.Name, EntryPoint = "HYPRE_ParCSRPCGCreate")]
    public static partial void ParCSRPCGCreate(nint communicator, out nint solver);

    [LibraryImport(NativeLibraries.Name, EntryPoint = "HYPRE_ParCSRPCGSetTol")]
    public static partial void ParCSRPCGSetTol(nint solver, double tolerance);

    [LibraryImport(NativeLibraries.Name, EntryPoint = "HYPRE_ParCSRPCGSetMaxIter")]
    public static partial void ParCSRPCGSetMaxIter(nint solver, int iterations);

    [LibraryImport(NativeLibraries.Name, EntryPoint = "HYPRE_ParCSRPCGSetTwoNorm")]
    public static partial void ParCSRPCGSetTwoNorm(nint solver, int useTwoNorm);

    [LibraryImport(NativeLibraries.Name, EntryPoint = "HYPRE_ParCSRPCGSetPrecond")]
    public static partial void ParCSRPCGSetPrecond(nint solver, nint solve, nint setUp, nint preconditioner);

    [LibraryImport(NativeLibraries.Name, EntryPoint = "HYPRE_ParCSRPCGSetup")]
    public static partial void ParCSRPCGSetup(nint solver, nint matrix, nint b, nint x);

    [LibraryImport(NativeLibraries.Name, EntryPoint = "HYPRE_ParCSRPCGSolve")]
    public static partial void ParCSRPCGSolve(nint solver, nint matrix, nint b, nint x);

    [LibraryImport(NativeLibraries.Name, EntryPoint = "HYPRE_ParCSRPCGGetNumIterations")]
    public static partial void ParCSRPCGGetNumIterations(nint solver, out int iterations);

    [LibraryImport(NativeLibraries.Name, EntryPoint = "HYPRE_ParCSRPCGDestroy")]
    public static partial void ParCSRPCGDestroy(nint solver);
}
