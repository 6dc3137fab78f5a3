using System.Runtime.CompilerServices;
using Bura.RandomFields.Dense;

namespace Bura.RandomFields.Fronts;

/// <summary>
/// The inverse Z of a factored matrix on the factor's own pattern, by Takahashi's recurrence from the root down. Only
/// one front of it exists at a time, so the factor survives.
/// </summary>
internal static unsafe class SelectedInverse
{
    // Wide enough that packing Z costs little beside the product, and narrow enough that the triangle does too.
    private const int StripWidth = 96;

    // Two squares of this side stay in the level 1 cache while one is mirrored.
    private const int MirrorSide = 16;

    /// <summary>For each entry of the tree, weightᵀ Z weight over its block.</summary>
    public static double[] WeightedInverse(this BlockFactor factor, double[] weights)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(weights.Length, factor.BlockSize);
        var result = new double[factor.Tree.EntryCount];
        factor.Visit(isUpward: false, (index, worker) =>
        {
            Block inverse = Invert(factor, index, worker);
            Collect(factor.Tree, index, inverse, weights, result);
            HandDown(factor, index, inverse, worker);
        });
        return result;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Block Invert(BlockFactor factor, int index, FrontWorker worker)
    {
        Front front = factor.Tree.Fronts[index];
        int width = front.Width * factor.BlockSize, height = front.Height * factor.BlockSize;

        // Doubling spares most of the reallocations as fronts of other sizes come by.
        long area = (long)height * height, room = area + ((long)(height + StripWidth) * StripWidth);
        double* memory = worker.Inverse.Reserve((long)System.Numerics.BitOperations.RoundUpToPowerOf2((ulong)room));
        Block inverse = Block.ByColumns(memory, height);
        Block panel = factor.PanelOf(index), square = factor.SquareOf(index, worker);
        for (int j = width; j < height; j++)
        {
            square.Down(0, j - width, height - width).CopyTo(inverse.Down(width, j, height - width));
        }

        for (int first = (width - 1) / StripWidth * StripWidth; first >= 0; first -= StripWidth)
        {
            int columns = Math.Min(StripWidth, width - first), below = height - first - columns;
            Block strip = panel.From(first, first), corner = inverse.From(first, first);
            InvertStrip(strip, corner, columns, below, factor.Signs + first, memory + area, worker.Algebra);
        }

        return inverse;
    }

    /// <summary>With T = L₁₁⁻¹ and Y = L₂₁T: Z₂₁ = −Z₂₂Y, and Z₁₁ = TᵀJT − Z₂₁ᵀY.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void InvertStrip(
        Block strip, Block inverse, int columns, int below, double* signs, double* spare, DenseAlgebra algebra)
    {
        Block minusT = Block.ByColumns(spare, columns), y = Block.ByColumns(spare + (columns * columns), below);
        new Span<double>(spare, columns * (columns + below)).Clear();
        double* minusSigns = stackalloc double[StripWidth];
        for (int j = 0; j < columns; j++)
        {
            minusSigns[j] = -signs[j];
            inverse.Down(0, j, columns + below).Clear();
            double* column = minusT.At(0, j);
            column[j] = -1;
            for (int k = j; k < columns; k++)
            {
                column[k] /= *strip.At(k, k);
                ColumnKernel.AddMultiple(-column[k], strip.At(k + 1, k), column + k + 1, columns - k - 1);
            }
        }

        Block side = inverse.From(columns, 0), rest = inverse.From(columns, columns), turned = minusT.Transposed;
        algebra.Subtract(new(y, strip.From(columns, 0), turned, below, columns, columns));
        algebra.Subtract(new(side, rest, y.Transposed, below, columns, below));
        Mirror(side, inverse.From(0, columns), below, columns);
        var own = new Product(inverse, turned, turned, columns, columns, columns) { IsLower = true };
        algebra.Subtract(own with { Signs = minusSigns });
        algebra.Subtract(own with { Left = inverse.From(0, columns), Right = y.Transposed, Depth = below });
        for (int j = 1; j < columns; j++)
        {
            for (int i = 0; i < j; i++)
            {
                *inverse.At(i, j) = *inverse.At(j, i);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Mirror(Block source, Block target, int rows, int columns)
    {
        for (int first = 0; first < columns; first += MirrorSide)
        {
            int count = Math.Min(MirrorSide, columns - first);
            for (int row = 0; row < rows; row++)
            {
                double* from = source.At(row, first), to = target.At(first, row);
                for (int j = 0; j < count; j++, from += source.ColumnStep)
                {
                    to[j] = *from;
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Collect(FrontTree tree, int index, Block inverse, double[] weights, double[] result)
    {
        Front front = tree.Fronts[index];
        int size = weights.Length;
        for (int column = front.First; column < front.End; column++)
        {
            for (int entry = tree.EntryStarts[column]; entry < tree.EntryStarts[column + 1]; entry++)
            {
                double* block = inverse.At(tree.EntryPlaces[entry] * size, (column - front.First) * size);
                double sum = 0;
                for (int j = 0; j < size; j++, block += inverse.ColumnStep)
                {
                    for (int i = 0; i < size; i++)
                    {
                        sum += weights[i] * weights[j] * block[i];
                    }
                }

                result[entry] = sum;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void HandDown(BlockFactor factor, int index, Block inverse, FrontWorker worker)
    {
        FrontTree tree = factor.Tree;
        for (int child = tree.LastChildren[index]; child != FrontTree.None; child = tree.EarlierSiblings[child])
        {
            Block square = factor.SquareOf(child, worker);
            var stretches = worker.StretchesOf(tree, child, factor.BlockSize);
            foreach (var across in stretches)
            {
                for (int j = 0; j < across.Length; j++)
                {
                    double* source = inverse.At(0, across.InParent + j), target = square.At(0, across.InChild + j);
                    foreach (var down in stretches)
                    {
                        var stretch = new Span<double>(source + down.InParent, down.Length);
                        stretch.CopyTo(new(target + down.InChild, down.Length));
                    }
                }
            }
        }
    }
}
