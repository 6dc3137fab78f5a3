using System.Runtime.InteropServices;

namespace Bura.Hypre.Native;

/// <summary>
/// MPI's C interface, with Open MPI's handles, which are pointers. MPI ends the job on an error, so no call returns
/// one.
/// </summary>
internal static partial class MpiApi
{
    // MPI_THREAD_SERIALIZED: any thread may call MPI, one at a time.
    public const int ThreadSerialized = 2;

    public static nint World { get; } = NativeLibraries.Export("ompi_mpi_comm_world");

    public static nint NullCommunicator { get; } = NativeLibraries.Export("ompi_mpi_comm_null");

    public static nint ByteType { get; } = NativeLibraries.Export("ompi_mpi_byte");

    public static nint IntType { get; } = NativeLibraries.Export("ompi_mpi_int");

    public static nint DoubleType { get; } = NativeLibraries.Export("ompi_mpi_double");

    public static nint SumOperation { get; } = NativeLibraries.Export("ompi_mpi_op_sum");

    public static nint MinOperation { get; } = NativeLibraries.Export("ompi_mpi_op_min");

    [LibraryImport(NativeLibraries.Name, EntryPoint = "MPI_Initialized")]
    public static partial void Initialized(out int flag);

    [LibraryImport(NativeLibraries.Name, EntryPoint = "MPI_Finalized")]
    public static partial void Finalized(out int flag);

    [LibraryImport(NativeLibraries.Name, EntryPoint = "MPI_Init_thread")]
    public static partial void InitThread(
        ReadOnlySpan<int> argumentCount, nint arguments, int required, out int provided);

    [LibraryImport(NativeLibraries.Name, EntryPoint = "MPI_Query_thread")]
    public static partial void QueryThread(out int provided);

    [LibraryImport(NativeLibraries.Name, EntryPoint = "MPI_Is_thread_main")]
    public static partial void IsThreadMain(out int flag);

    [LibraryImport(NativeLibraries.Name, EntryPoint = "MPI_Abort")]
    public static partial void Abort(nint communicator, int exitCode);

    [LibraryImport(NativeLibraries.Name, EntryPoint = "MPI_Ibarrier")]
    public static partial void Ibarrier(nint communicator, out nint request);

    [LibraryImport(NativeLibraries.Name, EntryPoint = "MPI_Test")]
    public static partial void Test(ref nint request, out int isDone, nint status);

    [LibraryImport(NativeLibraries.Name, EntryPoint = "MPI_Finalize")]
    public static partial void Finish();

    [LibraryImport(NativeLibraries.Name, EntryPoint = "MPI_Comm_dup")]
    public static partial void CommDup(nint communicator, out nint copy);

    [LibraryImport(NativeLibraries.Name, EntryPoint = "MPI_Comm_free")]
    public static partial void CommFree(ref nint communicator);

    [LibraryImport(NativeLibraries.Name, EntryPoint = "MPI_Comm_rank")]
    public static partial void CommRank(nint communicator, out int rank);

    [LibraryImport(NativeLibraries.Name, EntryPoint = "MPI_Comm_size")]
    public static partial void CommSize(nint communicator, out int size);

    [LibraryImport(NativeLibraries.Name, EntryPoint = "MPI_Bcast")]
    public static partial void Bcast(Span<byte> buffer, int count, nint type, int root, nint communicator);

    [LibraryImport(NativeLibraries.Name, EntryPoint = "MPI_Reduce")]
    public static partial void Reduce(
        in double value, out double result, int count, nint type, nint operation, int root, nint communicator);

    [LibraryImport(NativeLibraries.Name, EntryPoint = "MPI_Allreduce")]
    public static partial void Allreduce(
        in int value, out int result, int count, nint type, nint operation, nint communicator);

    [LibraryImport(NativeLibraries.Name, EntryPoint = "MPI_Allgather")]
    public static partial void Allgather(
        in int value, int count, nint type, Span<int> all, int countEach, nint allType, nint communicator);

    [LibraryImport(NativeLibraries.Name, EntryPoint = "MPI_Allgatherv")]
    public static partial void Allgatherv(
        ReadOnlySpan<double> block,
        int count,
        nint type,
        Span<double> all,
        ReadOnlySpan<int> counts,
        ReadOnlySpan<int> starts,
        nint allType,
        nint communicator);

    [LibraryImport(NativeLibraries.Name, EntryPoint = "MPI_Alltoall")]
    public static partial void Alltoall(
        ReadOnlySpan<int> sent,
        int count,
        nint type,
        Span<int> received,
        int countEach,
        nint receivedType,
        nint communicator);

    [LibraryImport(NativeLibraries.Name, EntryPoint = "MPI_Alltoallv")]
    public static partial void Alltoallv(
        ReadOnlySpan<double> sent, ReadOnlySpan<int> sentCounts, ReadOnlySpan<int> sentStarts, nint type,
        Span<double> received,
        ReadOnlySpan<int> counts,
        ReadOnlySpan<int> starts,
        nint receivedType,
        nint communicator);
}
