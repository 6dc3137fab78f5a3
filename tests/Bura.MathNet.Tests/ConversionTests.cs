using MathNet.Numerics.LinearAlgebra;

namespace Bura.MathNet.Tests;

public class ConversionTests
{
    private static readonly MatrixBuilder<double> Build = Matrix<double>.Build;

    [Fact]
    public void EveryStorageGivesTheSameMatrix()
    {
        Matrix<double> dense = Build.DenseOfArray(new double[,] { { 2, 0, -1 }, { 0, 0, 0 }, { -1, 0, 3 } });

        // Entries set one by one leave spare room in the arrays.
        Matrix<double> sparse = Build.Sparse(3, 3);
        (sparse[2, 2], sparse[0, 2], sparse[1, 0], sparse[2, 0], sparse[0, 0]) = (3, -1, 9, -1, 2);
        sparse[1, 0] = 0;

        Assert.Equal(dense.ToArray(), dense.ToSymmetricMatrix().ToSparseMatrix().ToArray());
        Assert.Equal(dense.ToArray(), sparse.ToSymmetricMatrix().ToSparseMatrix().ToArray());
        Assert.Equal(
            dense.ToArray(), sparse.UpperTriangle().ToSymmetricMatrix(StoredTriangles.One).ToSparseMatrix().ToArray());
        Assert.Equal([4, 5], Build.DiagonalOfDiagonalArray([4, 5]).ToSymmetricMatrix().Values.ToArray());
    }

    [Fact]
    public void SparseAndDiagonalMatricesAreNeverMadeDense()
    {
        // A dense copy would take 80 GB.
        const int Size = 100_000;
        long before = GC.GetAllocatedBytesForCurrentThread();
        EllipticOperator a = Build.SparseDiagonal(Size, 8).ToEllipticOperator(Build.Diagonal(Size, Size, 2));
        using FractionalSolver solver = a.Fractional(AnyAlpha.Families, 0.5);
        Assert.Equal(0.5, solver.Solve(Vector<double>.Build.Dense(Size, 1))[Size - 1], 1e-8);
        Assert.False(Build.SparseIdentity(Size).ToSymmetricMatrix().ToSparseMatrix().Storage.IsDense);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 2000L * Size);
    }

    [Fact]
    public void BadMatricesAreRefused()
    {
        Assert.Contains("2 by 3", Refusal(Build.Sparse(2, 3)));
        Assert.Contains("not symmetric", Refusal(Build.SparseOfArray(new double[,] { { 1, 2 }, { 0, 1 } })));
        Assert.Contains("NaN at (1, 1)", Refusal(Build.DenseOfDiagonalArray([1, double.NaN])));

        static string Refusal(Matrix<double> matrix) =>
            Assert.Throws<InvalidInputException>(() => matrix.ToEllipticOperator()).Message;
    }
}
