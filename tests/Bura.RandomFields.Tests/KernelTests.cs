using Bura.RandomFields.Dense;
using Bura.Threading;
using Bura.Vectorization;

namespace Bura.RandomFields.Tests;

/// <summary>The dense kernels against plain loops, at every width of vector, whichever the processor has.</summary>
public unsafe class KernelTests
{
    // On both sides of each vector, tile, strip, band and slab.
    private static readonly (int Rows, int Columns, int Depth)[] Shapes =
    [
        (1, 1, 1), (2, 2, 3), (3, 3, 0), (5, 4, 2), (6, 5, 7), (7, 7, 1), (8, 8, 8), (9, 9, 5), (12, 4, 9),
        (13, 11, 3), (23, 7, 4), (24, 8, 6), (25, 17, 11), (49, 33, 257), (193, 16, 2), (210, 195, 30),
    ];

    public static TheoryData<int> Widths => [128, 256, 512];

    [Theory]
    [MemberData(nameof(Widths))]
    public void ProductsOfEveryLayoutMatchPlainLoops(int bits)
    {
        using DenseAlgebra algebra = Create(bits, loop: null);
        foreach (var (rows, columns, depth) in Shapes)
        {
            for (int layout = 0; layout < 16; layout++)
            {
                bool hasSigns = (layout & 1) != 0, isLower = (layout & 2) != 0;
                var left = new Fenced(rows, depth, seed: 1, isByRows: (layout & 4) != 0);
                var right = new Fenced(columns, depth, seed: 2, isByRows: (layout & 8) != 0);
                Fenced target = new(rows, columns, seed: 3), before = new(rows, columns, seed: 3);
                double[] signs = Signs(depth, isMixed: hasSigns);
                fixed (double* given = signs)
                {
                    var product = new Product(target.Block, left.Block, right.Block, rows, columns, depth);
                    algebra.Subtract(product with { Signs = hasSigns ? given : null, IsLower = isLower });
                }

                double error = Largest(rows, columns, isLower, (i, j) =>
                    target[i, j] - before[i, j] + SignedProduct(left, i, right, j, signs));
                Measure.AtMost(error, 1e-13, $"error for {rows} by {columns} by {depth} in layout {layout}");
                Assert.All([target, left, right], matrix => matrix.AssertFenceIsWhole());
            }
        }
    }

    [Theory]
    [MemberData(nameof(Widths))]
    public void AFactorMultipliesBackToItsMatrixAndThreadsChangeNoBit(int bits)
    {
        using DenseAlgebra alone = Create(bits, loop: null), shared = Create(bits, new RowLoop(3));
        foreach (var (rows, columns, _) in Shapes)
        {
            double[] signs = Signs(columns, isMixed: true);
            Fenced matrix = Dominant(rows, signs), factor = Dominant(rows, signs), other = Dominant(rows, signs);
            Assert.True(Factor(alone, factor, rows, signs));
            Assert.True(Factor(shared, other, rows, signs));

            double error = Largest(rows, columns, isLower: true, (i, j) =>
                matrix[i, j] - SignedProduct(factor, i, factor, j, signs.AsSpan(0, j + 1)));
            Measure.AtMost(error, 1e-14 * rows, $"error for {rows} by {columns}");
            Assert.Equal(0, Largest(rows, columns, isLower: true, (i, j) => factor[i, j] - other[i, j]));
            factor.AssertFenceIsWhole();
        }
    }

    [Theory]
    [MemberData(nameof(Widths))]
    public void APivotWithoutItsSignIsRefusedInAnyColumn(int bits)
    {
        using DenseAlgebra algebra = Create(bits, loop: null);
        double[] signs = Signs(19, isMixed: true);
        for (int column = 0; column < signs.Length; column++)
        {
            Fenced matrix = Dominant(30, signs);
            matrix[column, column] *= -1;
            Assert.False(Factor(algebra, matrix, 30, signs));
        }
    }

    private static DenseAlgebra Create(int bits, RowLoop loop) => bits switch
    {
        512 => new LaneAlgebra<Lanes8>(loop),
        256 => new LaneAlgebra<Lanes4>(loop),
        _ => new LaneAlgebra<Lanes2>(loop),
    };

    private static bool Factor(DenseAlgebra algebra, Fenced panel, int rows, double[] signs)
    {
        fixed (double* given = signs)
        {
            return algebra.Factor(panel.Block, rows, signs.Length, given);
        }
    }

    private static double[] Signs(int count, bool isMixed) =>
        [.. Enumerable.Range(0, count).Select(k => isMixed && k % 3 == 1 ? -1.0 : 1)];

    private static Fenced Dominant(int rows, double[] signs)
    {
        var matrix = new Fenced(rows, signs.Length, seed: 4);
        for (int j = 0; j < signs.Length; j++)
        {
            matrix[j, j] = signs[j] * rows;
        }

        return matrix;
    }

    private static double SignedProduct(Fenced left, int i, Fenced right, int j, ReadOnlySpan<double> signs)
    {
        double sum = 0;
        for (int k = 0; k < signs.Length; k++)
        {
            sum += left[i, k] * signs[k] * right[j, k];
        }

        return sum;
    }

    private static double Largest(int rows, int columns, bool isLower, Func<int, int, double> entry)
    {
        double largest = 0;
        for (int j = 0; j < columns; j++)
        {
            for (int i = isLower ? j : 0; i < rows; i++)
            {
                largest = Math.Max(largest, Math.Abs(entry(i, j)));
            }
        }

        return largest;
    }

    /// <summary>A random matrix, with values all round it that show any stray read or write.</summary>
    private sealed class Fenced
    {
        private const int Margin = 9;

        // Large enough to spoil any sum that reads it, and small enough for any update to change it.
        private const double Fence = 1e6;

        private readonly double[] memory;
        private readonly int fenceCount;

        public Fenced(int rows, int columns, int seed, bool isByRows = false)
        {
            int height = (isByRows ? columns : rows) + (2 * Margin), width = (isByRows ? rows : columns) + (2 * Margin);
            memory = GC.AllocateArray<double>(height * width, pinned: true);
            Array.Fill(memory, Fence);
            fenceCount = memory.Length - (rows * columns);
            fixed (double* start = memory)
            {
                Block stored = Block.ByColumns(start, height).From(Margin, Margin);
                Block = isByRows ? stored.Transposed : stored;
            }

            foreach (var (index, value) in Measure.Noise(rows * columns, seed).Index())
            {
                this[index % rows, index / rows] = value;
            }
        }

        public Block Block { get; }

        public ref double this[int row, int column] => ref *Block.At(row, column);

        public void AssertFenceIsWhole() => Assert.Equal(fenceCount, memory.AsSpan().Count(Fence));
    }
}
