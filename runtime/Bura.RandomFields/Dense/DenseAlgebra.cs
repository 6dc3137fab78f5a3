using Bura.Threading;
using Bura.Vectorization;

namespace Bura.RandomFields.Dense;

/// <summary>The dense steps of a sparse factorisation, with their work space. For one calling thread.</summary>
internal abstract unsafe class DenseAlgebra : IDisposable
{
    /// <param name="loop">Shares out large products. The results have the same bits with or without it.</param>
    public static DenseAlgebra Create(RowLoop? loop) => Simd.VectorBits switch
    {
        512 => new LaneAlgebra<Lanes8>(loop),
        256 => new LaneAlgebra<Lanes4>(loop),
        _ => new LaneAlgebra<Lanes2>(loop),
    };

    public abstract void Subtract(in Product product);

    /// <summary>
    /// Overwrites the first columns of a symmetric matrix with those of L, where the matrix is L diag(signs) Lᵀ.
    /// </summary>
    /// <returns>False if a pivot lacks its sign.</returns>
    public abstract bool Factor(Block panel, int rows, int columns, double* signs);

    public abstract void Dispose();
}
