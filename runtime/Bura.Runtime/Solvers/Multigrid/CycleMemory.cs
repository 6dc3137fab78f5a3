using Bura.Memory;

namespace Bura.Solvers.Multigrid;

/// <summary>The float vectors of all levels, which the groups of one sum use in turn.</summary>
internal sealed unsafe class CycleMemory : IDisposable
{
    // The finest level keeps no load: its residual is made as it is swept.
    private const int FinestVectors = 2;
    private const int CoarseVectors = 3;

    private readonly Hierarchy hierarchy;
    private readonly NativeBlock block;
    private readonly int lanes;
    private readonly int scratchRows;

    public CycleMemory(Hierarchy hierarchy, int lanes, int threads)
    {
        (this.hierarchy, this.lanes, scratchRows) = (hierarchy, lanes, ScratchRows(hierarchy));
        Threads = UsefulThreads(hierarchy, threads);
        block = NativeBlock.Take<byte>(Bytes(hierarchy, lanes, threads));
    }

    /// <summary>The threads that it has scratch space for.</summary>
    public int Threads { get; }

    public static long Bytes(Hierarchy hierarchy, int lanes, int threads)
    {
        long scratch = (long)UsefulThreads(hierarchy, threads) * ScratchRows(hierarchy);
        return (RowsBefore(hierarchy, hierarchy.Levels.Count) + scratch) * lanes * sizeof(float);
    }

    /// <summary>The level's vectors, one after another. They are valid until this is disposed.</summary>
    public TFloat* VectorsOf<TFloat>(int level)
        where TFloat : unmanaged
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(sizeof(TFloat), lanes * sizeof(float));
        return (TFloat*)block.Address + RowsBefore(hierarchy, level);
    }

    /// <summary>Room for the halo of any block, for each thread.</summary>
    public TFloat* Scratch<TFloat>(out int rowsForEach)
        where TFloat : unmanaged
    {
        rowsForEach = scratchRows;
        return VectorsOf<TFloat>(hierarchy.Levels.Count);
    }

    public void Dispose() => block.Release();

    private static int UsefulThreads(Hierarchy hierarchy, int threads) =>
        Math.Min(threads, (hierarchy.Levels[0].Blocks.Length + 1) / 2);

    private static int ScratchRows(Hierarchy hierarchy) => hierarchy.Levels.Max(level => level.LongestHalo);

    private static long RowsBefore(Hierarchy hierarchy, int level)
    {
        long rows = 0;
        for (int finer = 0; finer < level; finer++)
        {
            rows += (long)hierarchy.Levels[finer].Size * (finer == 0 ? FinestVectors : CoarseVectors);
        }

        return rows;
    }
}
