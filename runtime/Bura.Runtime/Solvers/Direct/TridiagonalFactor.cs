namespace Bura;

/// <summary>The factors of a pencil whose rows touch only their neighbours, which needs no ordering and no indices.</summary>
internal sealed class TridiagonalFactor<T>(TridiagonalEdges edges, int size) : ILaneFactor<T>
    where T : unmanaged, ILanes<T>
{
    private readonly NativeBlock inverses = NativeBlock.Take<T>(size);
    private readonly T[] scratch = new T[TridiagonalKernel<T>.ScratchLength(size)];
    private Pencil? pencil;
    private Combination<T> matrix;

    private Bands Bands => new(pencil!.StiffnessDiagonal, edges.Stiffness, edges.HasIdentityMass ? default : pencil.MassDiagonal, edges.Mass);

    public int Factor(Pencil pencil, Combination<T> matrix, Action<double> report)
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

/// <summary>The band above the diagonal of a tridiagonal pencil.</summary>
internal sealed class TridiagonalEdges
{
    public TridiagonalEdges(Pencil pencil)
    {
        Stiffness = new double[pencil.Size - 1];
        Mass = pencil.Mass is null ? null : new double[pencil.Size - 1];
        HasIdentityMass = !pencil.MassDiagonal.AsSpan().ContainsAnyExcept(1);
        for (int row = 0; row < Stiffness.Length; row++)
        {
            int last = pencil.Graph.Starts[row + 1] - 1;
            if (pencil.Graph.Degree(row) > 0 && pencil.Graph.Neighbours[last] > row)
            {
                Stiffness[row] = pencil.Stiffness[last];
                Mass?[row] = pencil.Mass![last];
            }
        }
    }

    public double[] Stiffness { get; }

    public double[]? Mass { get; }

    public bool HasIdentityMass { get; }
}
