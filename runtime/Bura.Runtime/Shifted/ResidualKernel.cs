using System.Runtime.CompilerServices;
using Bura.Sparse;
using Bura.Threading;
using Bura.Vectorization;

namespace Bura.Shifted;

/// <summary>
/// Measures a lane group's solutions by their true residuals, on the team's threads. Multi-shift CG and hypre measure
/// their own, and a tridiagonal solve may use its proved backward error instead.
/// </summary>
internal sealed unsafe class ResidualKernel<T> : IPartedWork
    where T : unmanaged, ILanes<T>
{
    private const int MaxColumns = ShiftedSum.MaxBatch;

    // Long enough that handing out a block costs nothing beside it.
    private const int BlockLength = 4096;
    private const int RowsAhead = 128;

    private readonly LaneWorkspace workspace;
    private readonly Pencil pencil;
    private readonly ShiftLanes<T> lanes;
    private readonly RowBlocks blocks;
    private readonly Squares[] partialSquares;
    private Job job;

    public ResidualKernel(LaneWorkspace workspace, in ShiftLanes<T> lanes)
    {
        this.workspace = workspace;
        this.lanes = lanes;
        pencil = workspace.Ordered.Pencil;
        blocks = new RowBlocks(pencil.Size, BlockLength);
        partialSquares = new Squares[blocks.Count * MaxColumns];
    }

    /// <summary>Adds the weighted solutions to the sums, and bounds their error from plain residuals.</summary>
    /// <param name="solutions">Row by row, for one right-hand side or four, which then share the pass.</param>
    /// <param name="loads">The right-hand sides, one after another.</param>
    /// <param name="sums">The weighted sums so far, likewise.</param>
    /// <param name="errors">Receives the bound for each right-hand side.</param>
    public void AddAndBound(
        ReadOnlySpan<T> solutions, ReadOnlySpan<double> loads, Span<double> sums, Span<double> errors)
    {
        int columns = errors.Length;
        ArgumentOutOfRangeException.ThrowIfNotEqual(columns, columns == 1 ? 1 : MaxColumns);
        ArgumentOutOfRangeException.ThrowIfNotEqual(solutions.Length, pencil.Size * columns);
        ArgumentOutOfRangeException.ThrowIfNotEqual(loads.Length, solutions.Length);
        ArgumentOutOfRangeException.ThrowIfNotEqual(sums.Length, solutions.Length);
        fixed (T* x = solutions)
        fixed (double* b = loads, u = sums)
        {
            job = new Job { Solutions = x, Columns = columns, Loads = b, Sums = u };
            workspace.Team.Run(this, blocks.Count);
        }

        for (int column = 0; column < columns; column++)
        {
            errors[column] = BoundOf(column, workspace.Ordered.Norms.RowRounding).Total;
        }
    }

    /// <summary>Subtracts the matrices times the solutions from the residuals, in twice the precision.</summary>
    /// <param name="solutions">Row i's lanes are at i·<paramref name="stride"/>.</param>
    /// <param name="stride">The number of right-hand sides that lie side by side.</param>
    /// <param name="load">What to subtract from, or empty for the residuals as they are.</param>
    /// <param name="residuals">Receives the new residuals.</param>
    public ResidualBound UpdateResiduals(
        ReadOnlySpan<T> solutions, int stride, ReadOnlySpan<double> load, Span<T> residuals)
    {
        ArgumentOutOfRangeException.ThrowIfLessThanOrEqual(solutions.Length, (pencil.Size - 1) * stride);
        ArgumentOutOfRangeException.ThrowIfNotEqual(load.Length, load.IsEmpty ? 0 : pencil.Size);
        ArgumentOutOfRangeException.ThrowIfNotEqual(residuals.Length, pencil.Size);
        fixed (T* x = solutions, r = residuals)
        fixed (double* b = load)
        {
            job = new Job { Solutions = x, Columns = stride, Loads = b, Residuals = r };
            workspace.Team.Run(this, blocks.Count);
        }

        return BoundOf(0, workspace.Ordered.Norms.TwofoldRowRounding);
    }

    void IPartedWork.Run(int part, int worker)
    {
        var (start, end) = blocks[part];
        var squares = partialSquares.AsSpan(part * MaxColumns, MaxColumns);
        if (job.Residuals is not null)
        {
            squares[0] = SubtractAccurately(start, end);
        }
        else if (job.Columns == 1)
        {
            AddAndMeasure(job.Solutions, start, end, squares);
        }
        else
        {
            AddAndMeasure((FourColumns<T>*)job.Solutions, start, end, squares);
        }
    }

    private ResidualBound BoundOf(int column, double rowRounding)
    {
        Squares total = default;
        for (int block = 0; block < blocks.Count; block++)
        {
            ref readonly var part = ref partialSquares[(block * MaxColumns) + column];
            total.Residual += part.Residual;
            total.ByStiffness += part.ByStiffness;
            total.ByMass += part.ByMass;
        }

        // A residual's last addition rounds by a share of the residual itself.
        double visible = lanes.ErrorFrom(total.Residual);
        double products = lanes.ErrorFrom(rowRounding, total.ByStiffness, total.ByMass);
        return new ResidualBound(visible, (2 * Rounding.Unit * visible) + products);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddAndMeasure<TX>(TX* x, int start, int end, Span<Squares> result)
        where TX : unmanaged, IUnknowns<TX, T>
    {
        nint n = pencil.Size;
        int count = sizeof(TX) / sizeof(T);
        Squares* squares = stackalloc Squares[MaxColumns];
        var (weights, stiffness, mass) = (lanes.Weights, lanes.Matrix.Stiffness, lanes.Matrix.Mass);
        double* loads = job.Loads, sums = job.Sums;
        fixed (int* starts = pencil.Graph.Starts, columns = pencil.Graph.Neighbours)
        fixed (double* s = pencil.Stiffness, m = pencil.Mass, rounding = workspace.RoundingWeights)
        fixed (double* sDiagonal = pencil.StiffnessDiagonal, mDiagonal = pencil.MassDiagonal)
        {
            for (nint row = start; row < end; row++)
            {
                Simd.PrefetchWhole(x + row + RowsAhead);
                TX minusSx = x[row] * T.Broadcast(-sDiagonal[row]);
                TX mx = x[row] * T.Broadcast(mDiagonal[row]);
                for (nint p = starts[row], last = starts[row + 1]; p < last; p++)
                {
                    TX other = x[columns[p]];
                    minusSx = TX.SubtractProduct(minusSx, T.Broadcast(s[p]), other);
                    if (m is not null)
                    {
                        mx = TX.SubtractProduct(mx, T.Broadcast(-m[p]), other);
                    }
                }

                TX minusProduct = TX.SubtractProduct(minusSx * stiffness, mass, mx);
                for (int c = 0; c < count; c++)
                {
                    T own = ((T*)(x + row))[c];
                    T residual = T.Broadcast(loads[(c * n) + row]) + ((T*)&minusProduct)[c];
                    squares[c].Add(residual, own, mDiagonal[row], rounding[row]);
                    sums[(c * n) + row] += Lanes.Sum(own * weights);
                }
            }
        }

        new Span<Squares>(squares, count).CopyTo(result);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Squares SubtractAccurately(int start, int end)
    {
        var (_, starts, columns) = pencil.Graph;
        T minusStiffness = default(T) - lanes.Matrix.Stiffness;
        T minusMass = default(T) - lanes.Matrix.Mass;
        T* x = job.Solutions;
        nint stride = job.Columns;
        Squares squares = default;
        for (int row = start; row < end; row++)
        {
            T own = x[row * stride];
            var sx = new CompensatedSum<T>(own * T.Broadcast(pencil.DiagonalRemainder?[row] ?? 0));
            var mx = default(CompensatedSum<T>);
            sx.AddProduct(T.Broadcast(pencil.StiffnessDiagonal[row]), own);
            mx.AddProduct(T.Broadcast(pencil.MassDiagonal[row]), own);
            for (int p = starts[row]; p < starts[row + 1]; p++)
            {
                T other = x[columns[p] * stride];
                sx.AddProduct(T.Broadcast(pencil.Stiffness[p]), other);
                if (pencil.Mass is not null)
                {
                    mx.AddProduct(T.Broadcast(pencil.Mass[p]), other);
                }
            }

            var residual = new CompensatedSum<T>(job.Loads is null ? job.Residuals[row] : T.Broadcast(job.Loads[row]));
            residual.AddProduct(minusStiffness, sx);
            residual.AddProduct(minusMass, mx);
            job.Residuals[row] = residual.Value;
            squares.Add(residual.Value, own, pencil.MassDiagonal[row], workspace.RoundingWeights[row]);
        }

        return squares;
    }

    /// <summary>The vectors of one call. They stay pinned until all threads are done.</summary>
    private struct Job
    {
        public T* Solutions;
        public int Columns;
        public double* Loads;
        public double* Sums;
        public T* Residuals;
    }

    /// <summary>
    /// Sums of squares: of the residuals over diag(M), and of the solutions with two kinds of weight.
    /// </summary>
    private struct Squares
    {
        public T Residual;
        public T ByStiffness;
        public T ByMass;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(T residual, T solution, double mass, double roundingWeight)
        {
            Residual = T.AddProduct(Residual, residual * T.Broadcast(1 / mass), residual);
            ByStiffness = T.AddProduct(ByStiffness, solution * T.Broadcast(roundingWeight), solution);
            ByMass = T.AddProduct(ByMass, solution * T.Broadcast(mass), solution);
        }
    }
}
