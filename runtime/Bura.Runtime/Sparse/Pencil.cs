using System.Runtime.CompilerServices;
using Bura.Memory;
using Bura.Ordering;
using Bura.Vectorization;

namespace Bura.Sparse;

/// <summary>S and M on one pattern, with the diagonals kept apart. The kernels trust its indices.</summary>
/// <param name="Graph">The off-diagonal pattern of S + M.</param>
/// <param name="Stiffness">The entry of S on each edge.</param>
/// <param name="Mass">The entry of M on each edge, or null when M is diagonal.</param>
/// <param name="StiffnessDiagonal">The diagonal of S.</param>
/// <param name="MassDiagonal">The diagonal of M.</param>
internal sealed record Pencil(Graph Graph, double[] Stiffness, double[]? Mass, double[] StiffnessDiagonal, double[] MassDiagonal)
{
    public int Size => Graph.Size;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Pencil From(SymmetricMatrix stiffness, SymmetricMatrix? mass)
    {
        int n = stiffness.Size;
        var consistent = mass is { IsDiagonal: false } ? mass : null;
        int capacity = (int)Math.Min((long)stiffness.EntryCount - n + (consistent?.EntryCount - n ?? 0), Array.MaxLength);
        int[] starts = new int[n + 1], columns = HugePages.Uninitialized<int>(capacity);
        double[] s = HugePages.Uninitialized<double>(capacity), diagonal = new double[n];
        double[]? m = consistent is null ? null : HugePages.Uninitialized<double>(capacity);
        for (int row = 0, used = 0; row < n; row++)
        {
            int p = stiffness.RowStartArray[row], pEnd = stiffness.RowStartArray[row + 1];
            int q = consistent?.RowStartArray[row] ?? 0, qEnd = consistent?.RowStartArray[row + 1] ?? 0;
            while (p < pEnd || q < qEnd)
            {
                int inS = p < pEnd ? stiffness.ColumnArray[p] : n, inM = q < qEnd ? consistent!.ColumnArray[q] : n, column = Math.Min(inS, inM);
                double sValue = inS == column ? stiffness.ValueArray[p++] : 0, mValue = inM == column ? consistent!.ValueArray[q++] : 0;
                if (column == row)
                {
                    diagonal[row] = sValue;
                    continue;
                }

                m?[used] = mValue;
                (columns[used], s[used]) = (column, sValue);
                used++;
            }

            starts[row + 1] = used;
        }

        return new Pencil(new Graph(n, starts, columns), s, m, diagonal, mass?.CopyDiagonal() ?? Ones(n));
    }

    public static double[] Ones(int size)
    {
        var ones = HugePages.Uninitialized<double>(size);
        Array.Fill(ones, 1);
        return ones;
    }

    public bool IsTridiagonal()
    {
        for (int row = 0; row < Size; row++)
        {
            foreach (int column in Graph.Around(row))
            {
                if (Math.Abs(column - row) > 1)
                {
                    return false;
                }
            }
        }

        return true;
    }

    /// <summary>The same pencil with row <c>order[i]</c> as row i.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Pencil Permute(int[] order)
    {
        int[] position = EliminationTree.Invert(order), starts = new int[Size + 1], columns = HugePages.Uninitialized<int>(Graph.EdgeEnds);
        double[] s = HugePages.Uninitialized<double>(columns.Length), sDiagonal = new double[Size], mDiagonal = new double[Size];
        double[]? m = Mass is null ? null : HugePages.Uninitialized<double>(columns.Length);
        for (int i = 0, used = 0; i < Size; i++)
        {
            int row = order[i];
            for (int p = Graph.Starts[row]; p < Graph.Starts[row + 1]; p++, used++)
            {
                (columns[used], s[used]) = (position[Graph.Neighbours[p]], Stiffness[p]);
                m?[used] = Mass![p];
            }

            (starts[i + 1], sDiagonal[i], mDiagonal[i]) = (used, StiffnessDiagonal[row], MassDiagonal[row]);
        }

        return new Pencil(new Graph(Size, starts, columns), s, m, sDiagonal, mDiagonal);
    }

    public void MultiplyStiffness(ReadOnlySpan<double> x, Span<double> result) => Multiply(StiffnessDiagonal, Stiffness, x, result);

    public void MultiplyMass(ReadOnlySpan<double> x, Span<double> result) => Multiply(MassDiagonal, Mass, x, result);

    /// <summary>S x with each entry right to its own last digit, however much cancels.</summary>
    public void MultiplyStiffnessAccurately(ReadOnlySpan<double> x, Span<double> result) => MultiplyAccurately(StiffnessDiagonal, Stiffness, x, result);

    public void MultiplyMassAccurately(ReadOnlySpan<double> x, Span<double> result) => MultiplyAccurately(MassDiagonal, Mass, x, result);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MultiplyAccurately(double[] diagonal, double[]? edges, ReadOnlySpan<double> x, Span<double> result)
    {
        for (int row = 0; row < Size; row++)
        {
            var sum = default(CompensatedSum<Lanes1>);
            sum.AddProduct(new Lanes1(diagonal[row]), new Lanes1(x[row]));
            for (int p = Graph.Starts[row]; edges is not null && p < Graph.Starts[row + 1]; p++)
            {
                sum.AddProduct(new Lanes1(edges[p]), new Lanes1(x[Graph.Neighbours[p]]));
            }

            result[row] = sum.Value.Value;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Multiply(double[] diagonal, double[]? edges, ReadOnlySpan<double> x, Span<double> result)
    {
        if (edges is null)
        {
            Vectors.Multiply(diagonal, x, result);
            return;
        }

        var (_, starts, columns) = Graph;
        for (int row = 0; row < diagonal.Length; row++)
        {
            double sum = diagonal[row] * x[row];
            for (int p = starts[row], end = starts[row + 1]; p < end; p++)
            {
                sum += edges[p] * x[columns[p]];
            }

            result[row] = sum;
        }
    }
}
