using System.Runtime.CompilerServices;
using Bura.RandomFields.Dense;
using Bura.Vectorization;

namespace Bura.RandomFields.Fronts;

/// <summary>
/// Solves with a <see cref="BlockFactor"/>. Vectors hold each vertex's unknowns side by side, in the graph's own order.
/// Several threads may solve at once.
/// </summary>
internal static unsafe class Substitution
{
    public static double[] Solve(this BlockFactor factor, double[] load) => Substitute(factor, load, isWhole: true);

    /// <summary>Applies L⁻ᵀ, which gives white noise the inverse of a definite matrix as its covariance.</summary>
    public static double[] SolveHalf(this BlockFactor factor, double[] noise) =>
        Substitute(factor, noise, isWhole: false);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] Substitute(BlockFactor factor, double[] load, bool isWhole)
    {
        FrontTree tree = factor.Tree;
        int size = factor.BlockSize;
        ArgumentOutOfRangeException.ThrowIfNotEqual(load.Length, tree.Size * size);
        double[] result = [.. load];
        var local = new double[tree.Fronts.Max(front => front.Height) * size];
        fixed (double* x = result, part = local)
        {
            for (int index = 0; isWhole && index < tree.Fronts.Length; index++)
            {
                Front front = tree.Fronts[index];
                Block panel = factor.PanelOf(index);
                Move(tree, front, front.Height, size, x, part, isGathering: true);
                for (int j = 0, height = front.Height * size; j < front.Width * size; j++)
                {
                    double* column = panel.At(j, j);
                    double value = part[j] / *column;
                    ColumnKernel.AddMultiple(-value, column + 1, part + j + 1, height - j - 1);
                    part[j] = value * factor.Signs[j];
                }

                Move(tree, front, front.Height, size, x, part, isGathering: false);
            }

            for (int index = tree.Fronts.Length - 1; index >= 0; index--)
            {
                Front front = tree.Fronts[index];
                Block panel = factor.PanelOf(index);
                Move(tree, front, front.Height, size, x, part, isGathering: true);
                for (int j = (front.Width * size) - 1, height = front.Height * size; j >= 0; j--)
                {
                    double* column = panel.At(j, j);
                    var later = new Span<double>(part + j + 1, height - j - 1);
                    part[j] = (part[j] - Vectors.Dot(new(column + 1, later.Length), later)) / *column;
                }

                Move(tree, front, front.Width, size, x, part, isGathering: false);
            }
        }

        GC.KeepAlive(factor);
        return result;
    }

    /// <summary>Copies the unknowns of a front's first rows from the whole vector, or back to it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Move(FrontTree tree, Front front, int rows, int size, double* x, double* part, bool isGathering)
    {
        for (int row = 0; row < rows; row++, part += size)
        {
            int position = row < front.Width ? front.First + row : tree.Borders[front.BorderStart + row - front.Width];
            double* whole = x + ((long)tree.Order[position] * size);
            double* source = isGathering ? whole : part, target = isGathering ? part : whole;
            for (int i = 0; i < size; i++)
            {
                target[i] = source[i];
            }
        }
    }
}
