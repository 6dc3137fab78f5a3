using System.Runtime.CompilerServices;
using Bura.Sparse;
using Bura.Vectorization;

namespace Bura.Cholesky;

/// <summary>
/// L D Lᵀ of a tridiagonal matrix in each lane. Memory sets the speed of a solve, so only D⁻¹ is stored: L follows
/// from it and the bands.
/// </summary>
internal static unsafe class TridiagonalKernel<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>The rows between checkpoints: few enough that a stretch stays in the level 1 cache.</summary>
    private const int Stretch = 128;

    /// <summary>
    /// The solution solves a system whose entries are within this of the true ones, relatively (Higham, Accuracy and
    /// Stability of Numerical Algorithms, section 9.6). One more rounding is for a diagonal that sums define.
    /// </summary>
    public const double BackwardError = 11 * Rounding.Unit;

    public static int ScratchLength(int size) => Math.Min(size, Stretch) + ((size + Stretch - 1) / Stretch);

    /// <returns>The first row at which some lane proved not to be positive definite, or −1.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int Factor(Bands bands, LaneMatrix<T> matrix, Span<T> inverses)
    {
        T inverse = default, one = T.Broadcast(1);
        for (int start = 0; start < inverses.Length; start += Stretch)
        {
            // Stays zero while every pivot is positive, so the loop needs no branch.
            T badPivots = default;
            for (int i = start, end = Math.Min(start + Stretch, inverses.Length); i < end; i++)
            {
                T edge = i == 0 ? default : matrix.Edge(bands.Edges, bands.MassEdges, i - 1);
                T diagonal = matrix.Diagonal(bands.Diagonal[i], bands.MassAt(i));
                inverses[i] = inverse = one / T.SubtractProduct(diagonal, edge * edge, inverse);
                badPivots += T.Abs(inverse) - inverse;
            }

            for (int i = start; Lanes.Sum(badPivots) != 0; i++)
            {
                if (Lanes.Sum(T.Abs(inverses[i]) - inverses[i]) != 0)
                {
                    return i;
                }
            }
        }

        return -1;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Solve<TX>(Bands bands, LaneMatrix<T> matrix, ReadOnlySpan<T> inverses, Span<TX> x)
        where TX : unmanaged, IUnknowns<TX, T>
    {
        for (int i = 1; i < x.Length; i++)
        {
            x[i] = TX.SubtractProduct(x[i], Multiplier(bands, matrix, inverses, i - 1), x[i - 1]);
        }

        x[^1] *= inverses[^1];
        for (int i = x.Length - 2; i >= 0; i--)
        {
            x[i] = TX.SubtractProduct(x[i] * inverses[i], Multiplier(bands, matrix, inverses, i), x[i + 1]);
        }
    }

    /// <summary>
    /// Adds the weighted sum of the lanes' solutions to <paramref name="sum"/>. The forward sweep keeps only
    /// checkpoints, and is repeated a stretch at a time on the way back: that is cheaper than writing it to memory
    /// and reading it again.
    /// </summary>
    /// <returns>Σ Mᵢᵢ xᵢ² in each lane.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static T AddSolutions(
        Bands bands,
        LaneMatrix<T> matrix,
        ReadOnlySpan<T> inverses,
        T weights,
        ReadOnlySpan<double> load,
        Span<double> sum,
        Span<T> scratch)
    {
        int n = inverses.Length;
        Span<T> checkpoints = scratch[Math.Min(n, Stretch)..];
        checkpoints[0] = T.Broadcast(load[0]);
        for (int start = 0; start + Stretch < n; start += Stretch)
        {
            T first = checkpoints[start / Stretch];
            T next = Eliminate(bands, matrix, inverses, load, start, scratch[..Stretch], first, Stretch);
            checkpoints[(start / Stretch) + 1] = next;
        }

        T x = default, squares = default;
        for (int start = (n - 1) / Stretch * Stretch; start >= 0; start -= Stretch)
        {
            var stretch = scratch[..Math.Min(Stretch, n - start)];
            Eliminate(bands, matrix, inverses, load, start, stretch, checkpoints[start / Stretch], -Stretch);
            x = Substitute(bands, matrix, inverses, weights, start, stretch, x, sum, ref squares);
        }

        return squares;
    }

    /// <summary>
    /// Fills a stretch with the forward sweep from its first value, and returns the next. Meanwhile it fetches the
    /// stretch that comes next: on the way back only half, since <see cref="Substitute"/> has time for the rest.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static T Eliminate(
        in Bands bands,
        LaneMatrix<T> matrix,
        ReadOnlySpan<T> inverses,
        ReadOnlySpan<double> load,
        int start,
        Span<T> stretch,
        T first,
        int ahead)
    {
        int count = Math.Min(stretch.Length, inverses.Length - 1 - start);
        T y = first, stiffness = matrix.Stiffness, mass = matrix.Mass;
        fixed (T* own = inverses.Slice(start, count), kept = stretch)
        fixed (double* edges = bands.Edges.Slice(start, count), massEdges = Part(bands.MassEdges, start, count))
        fixed (double* next = load.Slice(start + 1, count))
        {
            byte* wanted = (byte*)(own + ahead);
            nint pace = ahead > 0 ? sizeof(T) : sizeof(T) / 2;
            for (nint i = 0; i < count; i++, wanted += pace)
            {
                Simd.Prefetch(wanted);
                Simd.Prefetch(next + i + (2 * ahead));
                Simd.Prefetch(edges + i + (2 * ahead));
                kept[i] = y;
                y = T.SubtractProduct(T.Broadcast(next[i]), Edge(stiffness, mass, edges, massEdges, i) * own[i], y);
            }
        }

        stretch[count..].Fill(y);
        return y;
    }

    /// <summary>Sweeps back through a stretch from the solution just beyond it, and returns its first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static T Substitute(
        in Bands bands,
        LaneMatrix<T> matrix,
        ReadOnlySpan<T> inverses,
        T weights,
        int start,
        ReadOnlySpan<T> stretch,
        T beyond,
        Span<double> sum,
        ref T squares)
    {
        int count = stretch.Length, edgeCount = Math.Min(count, inverses.Length - 1 - start);
        T x = beyond, total = squares, weight = weights, stiffness = matrix.Stiffness, mass = matrix.Mass;
        fixed (T* own = inverses.Slice(start, count), forward = stretch)
        fixed (double* edges = bands.Edges.Slice(start, edgeCount))
        fixed (double* massEdges = Part(bands.MassEdges, start, edgeCount))
        fixed (double* masses = Part(bands.MassDiagonal, start, count), sums = sum.Slice(start, count))
        {
            byte* wanted = (byte*)own;
            for (nint i = count - 1; i >= 0; i--)
            {
                Simd.Prefetch(wanted -= sizeof(T) / 2);
                T multiplier = i < edgeCount ? Edge(stiffness, mass, edges, massEdges, i) * own[i] : default;
                x = T.SubtractProduct(forward[i] * own[i], multiplier, x);
                total = T.AddProduct(total, masses is null ? x : x * T.Broadcast(masses[i]), x);
                sums[i] += Lanes.Sum(x * weight);
            }
        }

        squares = total;
        return x;
    }

    private static ReadOnlySpan<double> Part(ReadOnlySpan<double> band, int start, int count) =>
        band.IsEmpty ? band : band.Slice(start, count);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Edge(T stiffness, T mass, double* edges, double* massEdges, nint i) => massEdges is not null
        ? T.AddProduct(mass * T.Broadcast(massEdges[i]), stiffness, T.Broadcast(edges[i]))
        : stiffness * T.Broadcast(edges[i]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Multiplier(in Bands bands, in LaneMatrix<T> matrix, ReadOnlySpan<T> inverses, int i) =>
        matrix.Edge(bands.Edges, bands.MassEdges, i) * inverses[i];
}
