using Bura.Memory;
using Bura.Sparse;
using Bura.Threading;

namespace Bura.Shifted;

/// <summary>
/// The pencil, the threads and the lane vectors that the groups of one sum use in turn. Pages that no solve touches
/// cost no memory, and most solves never refine.
/// </summary>
/// <param name="ordered">The pencil in the solver's order.</param>
/// <param name="roundingWeights">Its <see cref="Shifted.RoundingWeights"/>.</param>
/// <param name="lanes">The lanes of the widest group.</param>
/// <param name="batch">The right-hand sides whose solutions it can hold.</param>
/// <param name="threads">The most threads.</param>
internal sealed class LaneWorkspace(OrderedPencil ordered, double[] roundingWeights, int lanes, int batch, int threads)
    : IDisposable
{
    private readonly NativeBlock solutions = NativeBlock.Take<double>((long)ordered.Size * lanes * batch);
    private readonly NativeBlock corrections = NativeBlock.Take<double>((long)ordered.Size * lanes);
    private readonly NativeBlock residuals = NativeBlock.Take<double>((long)ordered.Size * lanes);

    public OrderedPencil Ordered => ordered;

    public double[] RoundingWeights => roundingWeights;

    public int Batch => batch;

    public WorkerTeam Team { get; } = new(threads);

    public static long Bytes(int size, int lanes, int batch) => (long)size * lanes * (batch + 2) * sizeof(double);

    public Span<TX> Solutions<TX>()
        where TX : unmanaged => solutions.AsSpan<TX>(ordered.Size);

    public Span<T> Corrections<T>()
        where T : unmanaged => corrections.AsSpan<T>(ordered.Size);

    public Span<T> Residuals<T>()
        where T : unmanaged => residuals.AsSpan<T>(ordered.Size);

    public void Dispose()
    {
        solutions.Release();
        corrections.Release();
        residuals.Release();
    }
}
