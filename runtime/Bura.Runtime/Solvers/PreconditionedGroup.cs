using System.Runtime.CompilerServices;
using Bura.Shifted;
using Bura.Sparse;
using Bura.Threading;
using Bura.Vectorization;
using Bura.Wording;

namespace Bura.Solvers;

/// <summary>
/// Conjugate gradients in doubles, one shift in each lane. The preconditioner is the diagonal, unless a subclass has a
/// better one.
/// </summary>
internal class PreconditionedGroup<T> : LaneGroup<T>, IPartedWork
    where T : unmanaged, ILanes<T>
{
    private const int BlockLength = 1024;

    // The true residuals drift a little from the recursive ones.
    private const double Margin = 0.7;

    // A lane that has converged this far beyond rounding stands still, rather than dividing zero by zero.
    private const double Vanishing = 1e-250;

    // A preconditioner that cannot halve the error in so many steps is lost in its own rounding. The diagonal has none.
    private const int MostStepsToHalve = 200;

    private readonly Lazy<KrylovVectors> vectors;
    private readonly int maxIterations;
    private readonly RowBlocks blocks;
    private readonly Sums[] partialSums;
    private (Phase Phase, T Factor) job;
    private bool isCorrection;

    public PreconditionedGroup(
        LaneWorkspace workspace, ShiftedTerms terms, int firstTerm, Lazy<KrylovVectors> vectors, int maxIterations)
        : base(workspace, terms, firstTerm)
    {
        this.vectors = vectors;
        this.maxIterations = maxIterations;
        blocks = new RowBlocks(Pencil.Size, BlockLength);
        partialSums = new Sums[blocks.Count];
    }

    private enum Phase
    {
        Multiply,
        Step,
        Turn,
    }

    protected virtual string MethodName => "Conjugate gradients";

    /// <summary>Whether <see cref="Precondition"/> does anything.</summary>
    protected virtual bool HasPreconditioner => false;

    // A span cannot be handed to another thread, so each finds the solution in the workspace again.
    private Span<T> Solution => isCorrection ? Workspace.Corrections<T>() : Workspace.Solutions<T>();

    void IPartedWork.Run(int part, int worker)
    {
        var (start, end) = blocks[part];
        partialSums[part] = job.Phase switch
        {
            Phase.Multiply => Multiply(start, end),
            Phase.Step => Step(start, end, job.Factor),
            _ => Turn(start, end, job.Factor),
        };
    }

    protected override void Solve(ReadOnlySpan<double> load, Span<T> x, double tolerance, ReadOnlySpan<double> sum)
    {
        var residual = vectors.Value.Residual<T>();
        for (int row = 0; row < residual.Length; row++)
        {
            residual[row] = T.Broadcast(load[row]);
        }

        isCorrection = false;
        Iterate(tolerance, NormOf(sum));
    }

    protected override void Solve(ReadOnlySpan<T> loads, Span<T> x, double tolerance, ReadOnlySpan<double> sum)
    {
        loads.CopyTo(vectors.Value.Residual<T>());
        isCorrection = true;
        Iterate(tolerance, NormOf(sum));
    }

    /// <summary>May replace the residuals over the diagonal with something better.</summary>
    /// <param name="residuals">The input.</param>
    /// <param name="preconditioned">The output so far.</param>
    /// <param name="dots">Their products so far.</param>
    /// <returns>The products of the residuals and the output.</returns>
    protected virtual T Precondition(ReadOnlySpan<T> residuals, Span<T> preconditioned, T dots) => dots;

    /// <summary>Reports progress before another step, or gives up.</summary>
    protected void Report(int steps, double relativeError, double tolerance)
    {
        if (steps >= maxIterations || double.IsNaN(relativeError))
        {
            throw Refusals.SolveFellShort(MethodName, steps, relativeError, tolerance);
        }

        double done = Math.Max(0, Math.Log(relativeError) / Math.Log(tolerance));
        Terms.Report(SolverStage.Apply, (FirstTerm + (T.Count * done)) / Terms.Shifts.Length);
    }

    private static T Quotient(T x, T y)
    {
        T quotient = default;
        for (int lane = 0; lane < T.Count; lane++)
        {
            double denominator = Lanes.Get(y, lane);
            if (denominator < -Vanishing)
            {
                throw Refusals.Indefinite(default, null);
            }

            Lanes.Of(ref quotient)[lane] = denominator > Vanishing ? Lanes.Get(x, lane) / denominator : 0;
        }

        return quotient;
    }

    private void Iterate(double tolerance, double knownNorm)
    {
        Solution.Clear();
        vectors.Value.Direction<T>().Clear();
        vectors.Value.Product<T>().Clear();
        T before = default;
        var sums = Run(Phase.Step, default);
        bool preconditions = HasPreconditioner;
        var halved = (Error: double.PositiveInfinity, Iteration: 0);
        for (int iteration = 0; ; iteration++)
        {
            double error = Shifts.ErrorFrom(sums.ResidualSquares);
            double norm = Math.Max(knownNorm, Math.Sqrt(Terms.Mass.Floor * sums.SumSquares));
            if (error <= Margin * tolerance * norm)
            {
                return;
            }

            Report(iteration, error / norm, tolerance);
            halved = error <= halved.Error / 2 ? (error, iteration) : halved;
            if (preconditions && iteration > halved.Iteration + MostStepsToHalve)
            {
                (preconditions, before) = (false, default);
            }

            T dots = preconditions
                ? Precondition(vectors.Value.Residual<T>(), vectors.Value.Product<T>(), sums.Dot)
                : sums.Dot;
            Run(Phase.Turn, Quotient(dots, before));
            sums = Run(Phase.Step, Quotient(dots, Run(Phase.Multiply, default).Dot));
            before = dots;
        }
    }

    private Sums Run(Phase phase, T factor)
    {
        job = (phase, factor);
        Workspace.Team.Run(this, partialSums.Length);
        Sums total = default;
        foreach (var part in partialSums)
        {
            total = new Sums(
                total.Dot + part.Dot, total.ResidualSquares + part.ResidualSquares, total.SumSquares + part.SumSquares);
        }

        return total;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Sums Multiply(int start, int end)
    {
        var direction = vectors.Value.Direction<T>();
        var product = vectors.Value.Product<T>();
        var pencil = Pencil;
        var (_, starts, columns) = pencil.Graph;
        var (s, m, matrix) = (pencil.Stiffness, pencil.Mass, Shifts.Matrix);
        T dot = default;
        for (int row = start; row < end; row++)
        {
            T sx = direction[row] * T.Broadcast(pencil.StiffnessDiagonal[row]);
            T mx = direction[row] * T.Broadcast(pencil.MassDiagonal[row]);
            for (int p = starts[row]; p < starts[row + 1]; p++)
            {
                sx = T.AddProduct(sx, T.Broadcast(s[p]), direction[columns[p]]);
                mx = m is null ? mx : T.AddProduct(mx, T.Broadcast(m[p]), direction[columns[p]]);
            }

            product[row] = T.AddProduct(sx * matrix.Stiffness, mx, matrix.Mass);
            dot = T.AddProduct(dot, direction[row], product[row]);
        }

        return new Sums(dot, default, 0);
    }

    /// <summary>Moves along the direction, and leaves the preconditioned residual in place of the product.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Sums Step(int start, int end, T length)
    {
        var x = Solution;
        var residual = vectors.Value.Residual<T>();
        var direction = vectors.Value.Direction<T>();
        var product = vectors.Value.Product<T>();
        var (pencil, matrix, weights) = (Pencil, Shifts.Matrix, Shifts.Weights);
        T dot = default;
        T residualSquares = default;
        double sumSquares = 0;
        for (int row = start; row < end; row++)
        {
            double mass = pencil.MassDiagonal[row];
            x[row] = T.AddProduct(x[row], length, direction[row]);
            T r = residual[row] = T.SubtractProduct(residual[row], length, product[row]);
            product[row] = r / matrix.Diagonal(pencil.StiffnessDiagonal[row], mass);
            dot = T.AddProduct(dot, r, product[row]);
            residualSquares = T.AddProduct(residualSquares, r * T.Broadcast(1 / mass), r);
            double sum = Lanes.Sum(weights * x[row]);
            sumSquares += mass * sum * sum;
        }

        return new Sums(dot, residualSquares, sumSquares);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Sums Turn(int start, int end, T carry)
    {
        var direction = vectors.Value.Direction<T>();
        var preconditioned = vectors.Value.Product<T>();
        for (int row = start; row < end; row++)
        {
            direction[row] = T.AddProduct(preconditioned[row], carry, direction[row]);
        }

        return default;
    }

    private readonly record struct Sums(T Dot, T ResidualSquares, double SumSquares);
}
