using System.Runtime.CompilerServices;
using Bura.Sparse;
using Bura.Vectorization;

namespace Bura.Cholesky;

/// <summary>
/// The Cholesky factors of one matrix in each lane, all on one pattern. It scales each matrix into the safe range,
/// factors and solves on several threads, and can be factored again and again. For one calling thread.
/// </summary>
/// <remarks>Vectors have their rows in the order of elimination.</remarks>
internal sealed class CholeskyFactor<T>(OrderedPencil ordered, IFactorStorage<T> storage) : IDisposable
    where T : unmanaged, ILanes<T>
{
    /// <summary>The power of two by which each lane's matrix was multiplied before it was factored.</summary>
    public T Scale { get; private set; }

    /// <summary>The factors of the scaled matrices.</summary>
    public IFactorStorage<T> Storage => storage;

    /// <summary>Factors a combination of the pencil's matrices.</summary>
    /// <param name="matrix">The multiples of S and M in each lane.</param>
    /// <param name="report">Takes the fraction done, and may throw to cancel.</param>
    /// <param name="orderedDiagonal">Takes the place of the diagonal of S, if given.</param>
    /// <returns>The user's row at which some lane had no positive pivot, or null if all went well.</returns>
    public int? Factor(LaneMatrix<T> matrix, Action<double> report, double[]? orderedDiagonal = null)
    {
        var pencil = ordered.Pencil;
        if (orderedDiagonal is not null)
        {
            pencil = pencil with { StiffnessDiagonal = orderedDiagonal };
        }

        Scale = ScaleFor(matrix);
        int position = storage.Factor(pencil, matrix.Times(Scale), report);
        return position < 0 ? null : ordered.UserRow(position);
    }

    /// <summary>Solves every lane's system for one right-hand side.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SolveOrdered(ReadOnlySpan<double> load, Span<T> x)
    {
        T scale = Scale;
        for (int row = 0; row < x.Length; row++)
        {
            x[row] = scale * T.Broadcast(load[row]);
        }

        storage.Solve(x);
    }

    /// <summary>Solves every lane's system for four right-hand sides, which lie one after another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SolveOrdered(ReadOnlySpan<double> loads, Span<FourColumns<T>> x)
    {
        T scale = Scale;
        for (int row = 0, n = x.Length; row < n; row++)
        {
            x[row] = new FourColumns<T>(
                scale * T.Broadcast(loads[row]),
                scale * T.Broadcast(loads[n + row]),
                scale * T.Broadcast(loads[(2 * n) + row]),
                scale * T.Broadcast(loads[(3 * n) + row]));
        }

        storage.Solve(x);
    }

    /// <summary>Solves each lane's system for a right-hand side of its own.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SolveOrdered(ReadOnlySpan<T> loads, Span<T> x)
    {
        T scale = Scale;
        for (int row = 0; row < x.Length; row++)
        {
            x[row] = scale * loads[row];
        }

        storage.Solve(x);
    }

    public void Dispose() => storage.Dispose();

    /// <summary>
    /// Centres the diagonal on 1, so that neither its largest nor its smallest entries leave the range.
    /// </summary>
    private T ScaleFor(LaneMatrix<T> matrix)
    {
        var norms = ordered.Norms;
        T sizes = (T.Abs(matrix.Stiffness) * T.Broadcast(norms.Stiffness)) + T.Abs(matrix.Mass);
        int massExponent = (Math.ILogB(norms.LargestMass) + Math.ILogB(norms.SmallestMass)) / 2;
        foreach (ref double size in Lanes.Of(ref sizes))
        {
            int exponent = size > 0 && double.IsFinite(size) ? Math.ILogB(size) + massExponent : 0;
            size = ScaledNumber.NormalPowerOfTwo(-exponent);
        }

        return sizes;
    }
}
