using Bura.Memory;
using Bura.Sparse;
using Bura.Vectorization;

namespace Bura.Cholesky;

/// <summary>The factors of a pencil whose rows touch only their neighbours, which needs no ordering and no indices.</summary>
internal sealed class TridiagonalFactor<T>(TridiagonalEdges edges, int size) : ILaneFactor<T>
    where T : unmanaged, ILanes<T>
{
    private readonly NativeBlock inverses = NativeBlock.Take<T>(size);
    private readonly T[] scratch = new T[TridiagonalKernel<T>.ScratchLength(size)];
    private Pencil? pencil;
    private LaneMatrix<T> matrix;

    private Bands Bands => new(pencil!.StiffnessDiagonal, edges.Stiffness, edges.HasIdentityMass ? default : pencil.MassDiagonal, edges.Mass);

    public int Factor(Pencil pencil, LaneMatrix<T> matrix, Action<double> report)
    {
        report(0);
        (this.pencil, this.matrix) = (pencil, matrix);
        int badRow = TridiagonalKernel<T>.Factor(Bands, matrix, inverses.AsSpan<T>(size));
        GC.KeepAlive(inverses);
        return badRow;
    }

    public void Solve<TX>(Span<TX> x)
        where TX : unmanaged, IUnknowns<TX, T>
    {
        TridiagonalKernel<T>.Solve(Bands, matrix, inverses.AsSpan<T>(size), x);
        GC.KeepAlive(inverses);
    }

    /// <inheritdoc cref="TridiagonalKernel{T}.AddSolutions"/>
    public T AddSolutions(T weights, ReadOnlySpan<double> load, Span<double> sum)
    {
        T squares = TridiagonalKernel<T>.AddSolutions(Bands, matrix, inverses.AsSpan<T>(size), weights, load, sum, scratch);
        GC.KeepAlive(inverses);
        return squares;
    }

    public void Dispose() => inverses.Release();
}
