using Bura.Memory;
using Bura.Sparse;
using Bura.Vectorization;

namespace Bura.Cholesky;

/// <summary>The factors of a pencil whose rows touch only their neighbours. It needs no ordering or indices.</summary>
internal sealed class TridiagonalFactor<T>(TridiagonalEdges edges, int size) : IFactorStorage<T>
    where T : unmanaged, ILanes<T>
{
    private readonly NativeBlock inverses = NativeBlock.Take<T>(size);
    private readonly T[] scratch = new T[TridiagonalKernel<T>.ScratchLength(size)];
    private Pencil? pencil;
    private LaneMatrix<T> matrix;

    private Span<T> Inverses => inverses.AsSpan<T>(size);

    private Bands Bands => new(
        pencil!.StiffnessDiagonal, edges.Stiffness, edges.HasIdentityMass ? default : pencil.MassDiagonal, edges.Mass);

    public int Factor(Pencil pencil, LaneMatrix<T> matrix, Action<double> report)
    {
        report(0);
        (this.pencil, this.matrix) = (pencil, matrix);
        int badRow = TridiagonalKernel<T>.Factor(Bands, matrix, Inverses);
        GC.KeepAlive(inverses);
        return badRow;
    }

    public void Solve(Span<T> x)
    {
        TridiagonalKernel<T>.Solve(Bands, matrix, Inverses, x);
        GC.KeepAlive(inverses);
    }

    public void Solve(Span<FourColumns<T>> x)
    {
        TridiagonalKernel<T>.Solve(Bands, matrix, Inverses, x);
        GC.KeepAlive(inverses);
    }

    /// <inheritdoc cref="TridiagonalKernel{T}.AddSolutions"/>
    public T AddSolutions(T weights, ReadOnlySpan<double> load, Span<double> sum)
    {
        T squares = TridiagonalKernel<T>.AddSolutions(Bands, matrix, Inverses, weights, load, sum, scratch);
        GC.KeepAlive(inverses);
        return squares;
    }

    public void CountRows(Span<int> lengths) => lengths.Fill(2);

    // With positive pivots, |L| D |L|ᵀ is the matrix of the entries' magnitudes (Higham, section 9.6).
    public void MultiplyMagnitudes(Span<T> x)
    {
        var bands = Bands;
        T fromPrevious = default;
        for (int i = 0; i < size; i++)
        {
            bool isLast = i + 1 == size;
            T edge = isLast ? default : T.Abs(matrix.Edge(bands.Edges, bands.MassEdges, i));
            T fromNext = isLast ? default : edge * x[i + 1];
            T own = x[i];
            x[i] = fromPrevious + (matrix.Diagonal(bands.Diagonal[i], bands.MassAt(i)) * own) + fromNext;
            fromPrevious = edge * own;
        }
    }

    public void Dispose() => inverses.Release();
}
