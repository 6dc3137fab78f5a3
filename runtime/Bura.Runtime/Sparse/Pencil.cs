using System.Runtime.CompilerServices;
using Bura.Memory;
using Bura.Threading;
using Bura.Vectorization;

namespace Bura.Sparse;

/// <summary>S and M on one pattern, with the diagonals kept apart. The kernels trust its indices.</summary>
/// <param name="Graph">The off-diagonal pattern of S + M.</param>
/// <param name="Stiffness">The entry of S on each edge.</param>
/// <param name="Mass">The entry of M on each edge, or null when M is diagonal.</param>
/// <param name="StiffnessDiagonal">The diagonal of S.</param>
/// <param name="MassDiagonal">The diagonal of M.</param>
internal sealed record Pencil(
    Graph Graph, double[] Stiffness, double[]? Mass, double[] StiffnessDiagonal, double[] MassDiagonal)
{
    public int Size => Graph.Size;

    /// <summary>What the diagonal of S lost in rounding, where it is defined by sums. Null if it is exact.</summary>
    public double[]? DiagonalRemainder { get; private init; }

    public bool HasNullSpace { get; private init; }

    /// <summary>Its rows stay in the user's order, whatever that of the pencil.</summary>
    public AssemblyFacts? Assembly { get; init; }

    public static Pencil From(SymmetricMatrix stiffness, SymmetricMatrix? mass, int threads = 1) =>
        new PencilMerge(stiffness, mass, new RowLoop(threads)).Result;

    public static double[] Ones(int size)
    {
        var ones = HugePages.Uninitialized<double>(size);
        Array.Fill(ones, 1);
        return ones;
    }

    public bool IsTridiagonal() => Graph.BandwidthUpTo(1) is not null;

    /// <summary>The same pencil with the diagonal that gives the rows of S the assembly's sums, or else zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Pencil WithExactRowSums(bool hasNullSpace)
    {
        var diagonal = HugePages.Uninitialized<double>(Size);
        var remainder = HugePages.Uninitialized<double>(Size);
        for (int row = 0; row < Size; row++)
        {
            var sum = default(TwofoldSum);
            foreach (double entry in Stiffness.AsSpan(Graph.Starts[row], Graph.Degree(row)))
            {
                sum.Add(-entry);
            }

            sum.Add(Assembly?.RowSums[row] ?? 0);
            (diagonal[row], remainder[row]) = sum.Split();
        }

        return this with { StiffnessDiagonal = diagonal, DiagonalRemainder = remainder, HasNullSpace = hasNullSpace };
    }

    /// <summary>The same pencil with row <c>order[i]</c> as row i.</summary>
    public Pencil Permute(int[] order, RowLoop loop)
    {
        var edges = new EdgePermutation(this, order, loop);
        return new Pencil(edges.Graph, edges.Stiffness, edges.Mass, Gathered(StiffnessDiagonal), Gathered(MassDiagonal))
        {
            DiagonalRemainder = DiagonalRemainder is null ? null : Gathered(DiagonalRemainder),
            HasNullSpace = HasNullSpace,
            Assembly = Assembly,
        };

        double[] Gathered(double[] values)
        {
            double[] result = HugePages.Uninitialized<double>(Size);
            loop.For(Size, (start, end) => Vectors.Gather(values, order.AsSpan(start..end), result.AsSpan(start..end)));
            return result;
        }
    }

    /// <summary>Writes some rows of diag(M)^−½.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void GetMassScales(double[] scales, int start, int end)
    {
        for (int row = start; row < end; row++)
        {
            scales[row] = 1 / Math.Sqrt(MassDiagonal[row]);
        }
    }

    public void MultiplyStiffness(ReadOnlySpan<double> x, Span<double> result) =>
        Multiply(StiffnessDiagonal, Stiffness, x, result, 0, Size);

    public void MultiplyMass(ReadOnlySpan<double> x, Span<double> result) => MultiplyMass(x, result, 0, Size);

    /// <summary>Some rows of M x.</summary>
    public void MultiplyMass(ReadOnlySpan<double> x, Span<double> result, int start, int end) =>
        Multiply(MassDiagonal, Mass, x, result, start, end);

    /// <summary>√(x·M x) for a consistent mass, with no vector for the product.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double MassNorm(ReadOnlySpan<double> x)
    {
        var (n, starts, columns) = Graph;
        double[] edges = Mass!;
        double squares = 0;
        for (int row = 0; row < n; row++)
        {
            double product = MassDiagonal[row] * x[row];
            for (int p = starts[row], last = starts[row + 1]; p < last; p++)
            {
                product += edges[p] * x[columns[p]];
            }

            squares += product * x[row];
        }

        return Math.Sqrt(squares);
    }

    /// <summary>Some rows of S x and of M x, in one pass.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void MultiplyBoth(double[] x, double[] byStiffness, double[] byMass, int start, int end)
    {
        var (_, starts, columns) = Graph;
        var (s, m) = (Stiffness, Mass);
        for (int row = start; row < end; row++)
        {
            var (sx, mx) = (StiffnessDiagonal[row] * x[row], MassDiagonal[row] * x[row]);
            for (int p = starts[row], last = starts[row + 1]; p < last; p++)
            {
                sx += s[p] * x[columns[p]];
                mx += m is null ? 0 : m[p] * x[columns[p]];
            }

            (byStiffness[row], byMass[row]) = (sx, mx);
        }
    }

    /// <summary>S x with each entry right to its own last digit, however much cancels.</summary>
    public void MultiplyStiffnessAccurately(ReadOnlySpan<double> x, Span<double> result) =>
        MultiplyAccurately(StiffnessDiagonal, DiagonalRemainder, Stiffness, x, result);

    public void MultiplyMassAccurately(ReadOnlySpan<double> x, Span<double> result) =>
        MultiplyAccurately(MassDiagonal, null, Mass, x, result);

    /// <summary>Takes (S + shift·M) x off a residual, with each entry right to its own last digit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SubtractAccurately(ReadOnlySpan<double> x, double shift, Span<double> residual)
    {
        for (int row = 0; row < Size; row++)
        {
            var rest = new CompensatedSum<Lanes1>(new(residual[row]));
            rest.AddProduct(new Lanes1(-1), AccurateRow(StiffnessDiagonal, DiagonalRemainder, Stiffness, x, row));
            rest.AddProduct(new Lanes1(-shift), AccurateRow(MassDiagonal, null, Mass, x, row));
            residual[row] = rest.Value.Value;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MultiplyAccurately(
        double[] diagonal, double[]? remainder, double[]? edges, ReadOnlySpan<double> x, Span<double> result)
    {
        for (int row = 0; row < Size; row++)
        {
            result[row] = AccurateRow(diagonal, remainder, edges, x, row).Value.Value;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private CompensatedSum<Lanes1> AccurateRow(
        double[] diagonal, double[]? remainder, double[]? edges, ReadOnlySpan<double> x, int row)
    {
        var (_, starts, columns) = Graph;
        var sum = new CompensatedSum<Lanes1>(new(remainder is null ? 0 : remainder[row] * x[row]));
        sum.AddProduct(new Lanes1(diagonal[row]), new Lanes1(x[row]));
        for (int p = starts[row]; edges is not null && p < starts[row + 1]; p++)
        {
            sum.AddProduct(new Lanes1(edges[p]), new Lanes1(x[columns[p]]));
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Multiply(
        double[] diagonal, double[]? edges, ReadOnlySpan<double> x, Span<double> result, int start, int end)
    {
        if (edges is null)
        {
            Vectors.Multiply(diagonal.AsSpan(start..end), x[start..end], result[start..end]);
            return;
        }

        var (_, starts, columns) = Graph;
        for (int row = start; row < end; row++)
        {
            double sum = diagonal[row] * x[row];
            for (int p = starts[row], last = starts[row + 1]; p < last; p++)
            {
                sum += edges[p] * x[columns[p]];
            }

            result[row] = sum;
        }
    }
}
