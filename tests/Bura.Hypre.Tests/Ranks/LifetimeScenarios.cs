using System.Runtime.InteropServices;
using Bura.Discretization;
using Bura.Hypre.Native;

namespace Bura.Hypre.Tests.Ranks;

internal static class LifetimeScenarios
{
    /// <summary>The test plays a host program, which starts and ends MPI itself.</summary>
    public static void Hosted()
    {
        NativeLibraries.EnsureLoaded();
        Assert.Contains(
            "MPI is not running",
            Assert.Throws<InvalidOperationException>(() => MpiSession.FromCommunicator(MpiApi.World)).Message);
        MpiApi.InitThread(default, 0, MpiApi.ThreadSerialized, out _);
        Assert.Throws<InvalidInputException>(() => MpiSession.FromCommunicator(MpiApi.NullCommunicator));

        using (var world = MpiSession.Start())
        {
            Assert.Equal(2, world.RankCount);
            SolveOnce(world, cells: 4);
        }

        // Each rank alone, and on a problem of its own size.
        MpiApi.CommRank(MpiApi.World, out int rank);
        using var self = MpiSession.FromCommunicator(NativeLibraries.Export("ompi_mpi_comm_self"));
        Assert.Equal(1, self.RankCount);
        SolveOnce(self, cells: 4 + (2 * rank));

        // What outlives the host's MPI must neither call it nor crash.
        using var late = new HypreSolver(self, RowBlock.FromMatrix(SymmetricMatrix.FromDiagonal([1]), ..));
        MpiApi.Finish();
        Assert.Throws<ObjectDisposedException>(() => late.SumOverProcesses(1));
        Assert.Contains("cannot start twice", Assert.Throws<InvalidOperationException>(MpiSession.Start).Message);
    }

    /// <summary>The host starts MPI as a plain <c>MPI_Init</c> does, for its own thread alone.</summary>
    public static void OneThread()
    {
        const int ThreadSingle = 0;
        NativeLibraries.EnsureLoaded();
        MpiApi.InitThread(default, 0, ThreadSingle, out _);
        using (var mpi = MpiSession.Start())
        {
            Exception[] refusals = [];
            var other = new Thread(() =>
                refusals = [Record.Exception(() => mpi.Sum(1)), Record.Exception(MpiSession.Start)]);
            other.Start();
            other.Join();
            Assert.Equal(
                2,
                refusals.Count(refusal =>
                    refusal is InvalidOperationException && refusal.Message.Contains("MPI_THREAD_SERIALIZED")));
            SolveOnce(mpi, cells: 4);
        }

        MpiApi.Finish();
    }

    public static async Task AcrossThreads()
    {
        using var mpi = MpiSession.Start();
        await Task.Delay(10).ConfigureAwait(false);
        SolveOnce(mpi, cells: 4);
    }

    public static void Alone()
    {
        var mpi = MpiSession.Start();
        Assert.Equal((0, 1), (mpi.Rank, mpi.RankCount));

        // A round's handles take megabytes. The JIT allocates too for as long as it is busy, so the best round counts.
        const int MostRounds = 100, Negligible = 10_000;
        List<long> growth = [];
        while (growth.Count < MostRounds && !growth.Any(bytes => bytes < Negligible))
        {
            long before = NativeBytesInUse();
            SolveOnce(mpi, cells: 16);
            growth.Add(NativeBytesInUse() - before);
        }

        Assert.True(growth.Min() < Negligible, string.Join(", ", growth));

        var hypre = new HypreSolver(mpi, RowBlock.FromMatrix(SymmetricMatrix.FromDiagonal([4]), ..));
        using FractionalSolver solver = new EllipticOperator(hypre).Fractional(AnyAlpha.Families, 0.5);
        mpi.Dispose();
        mpi.Dispose();
        Assert.Throws<ObjectDisposedException>(() => solver.Solve([1], new double[1]));

        // MPI lasts as long as the process, so another session may follow.
        using var next = MpiSession.Start();
        SolveOnce(next, cells: 4);
    }

    // Only the HypreSolver is disposed, which must free what was prepared from it.
    private static void SolveOnce(MpiSession mpi, int cells)
    {
        DiscreteOperator problem = FiniteDifferences.Assemble(Grid.UnitCube(cells));
        double[] f = problem.Sample(p => Math.Sin(Math.PI * p.X) * Math.Sin(Math.PI * p.Y) * Math.Sin(Math.PI * p.Z));

        Range rows = mpi.Share(problem.Size);
        using var hypre = new HypreSolver(mpi, RowBlock.FromMatrix(problem.Stiffness, rows));
        FractionalSolver solver = new EllipticOperator(hypre).Fractional(
            AnyAlpha.Families, alpha: 0.5, tolerance: 1e-4);
        var u = new double[hypre.Size];
        solver.Solve(f.AsSpan(rows), u);

        Assert.Equal(1, mpi.Gather(u).Max() * Math.Sqrt(12) * cells * Math.Sin(Math.PI / 2 / cells), 1e-4);
    }

    private static long NativeBytesInUse()
    {
        MallocInfo info = GetMallocInfo();
        return info[MallocInfo.Mapped] + info[MallocInfo.Allocated];
    }

    [DllImport("libc", EntryPoint = "mallinfo2")]
    private static extern MallocInfo GetMallocInfo();

    [System.Runtime.CompilerServices.InlineArray(10)]
    private struct MallocInfo
    {
        public const int Mapped = 4;
        public const int Allocated = 7;

        private long field;
    }
}
