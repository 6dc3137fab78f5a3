using System.Runtime.CompilerServices;
using Bura.Shifted;
using Bura.Sparse;
using Bura.Threading;
using Bura.Vectorization;

namespace Bura.Solvers.Krylov;

/// <summary>Conjugate gradients with the diagonal as preconditioner, one shift in each lane. A consistent mass rules out a shared Krylov space.</summary>
internal sealed class PreconditionedGroup<T>(PencilSolver solver, ShiftedTerms terms, int first, LaneScratch scratch, LaneScratch work, WorkerTeam team, int maxIterations)
    : LaneGroup<T>(solver.Pencil, solver.Norms, terms, first, scratch), IPartedWork
    where T : unmanaged, ILanes<T>
{
    private const int BlockLength = 1024;

    private readonly RowBlocks blocks = new(solver.Size, BlockLength);
    private readonly Sums[] partialSums = new Sums[new RowBlocks(solver.Size, BlockLength).Count];
    private readonly int firstTerm = first;
    private (Phase Phase, T Factor, bool IsCorrection) job;

    private enum Phase
    {
        Multiply,
        Step,
        Turn,
    }

    // The three vectors of the second scratch serve as residual, direction and product.
    private Span<T> Residual => work.Residuals<T>();

    private Span<T> Direction => work.Solutions<T>();

    private Span<T> Product => work.Corrections<T>();

    private Span<T> Solution => job.IsCorrection ? Scratch.Corrections<T>() : Scratch.Solutions<T>();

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

    protected override void Solve(Span<T> x, double tolerance, ReadOnlySpan<double> sum)
    {
        job.IsCorrection = x == Scratch.Corrections<T>();
        x.CopyTo(Residual);
        x.Clear();
        Direction.Clear();
        Product.Clear();
        double knownNorm = NormOf(sum);
        T carry = default;
        var sums = Run(Phase.Step, default);
        for (int iteration = 0; ; iteration++)
        {
            double error = Group.ErrorFrom(sums.ResidualSquares), norm = Math.Max(knownNorm, Math.Sqrt(Terms.Mass.Floor * sums.SumSquares));
            if (error <= 0.7 * tolerance * norm)
            {
                return;
            }

            if (iteration >= maxIterations || double.IsNaN(error))
            {
                throw Refusals.NotConverged("Conjugate gradients", iteration, error / norm, tolerance);
            }

            Terms.Report(SolverStage.Apply, (firstTerm + (T.Count * Math.Max(0, Math.Log(error / norm) / Math.Log(tolerance)))) / Terms.Shifts.Length);
            Run(Phase.Turn, carry);
            T before = sums.Dot;
            sums = Run(Phase.Step, Quotient(before, Run(Phase.Multiply, default).Dot));
            carry = Quotient(sums.Dot, before);
        }
    }

    // A lane that has converged far beyond rounding stands still, rather than dividing zero by zero.
    private static T Quotient(T x, T y)
    {
        T quotient = default;
        for (int lane = 0; lane < T.Count; lane++)
        {
            double denominator = Lanes.Get(y, lane);
            Lanes.Of(ref quotient)[lane] = denominator < -1e-250 ? throw Refusals.Indefinite(default, null) : denominator > 1e-250 ? Lanes.Get(x, lane) / denominator : 0;
        }

        return quotient;
    }

    private Sums Run(Phase phase, T factor)
    {
        (job.Phase, job.Factor) = (phase, factor);
        team.Run(this, partialSums.Length);
        Sums total = default;
        foreach (var part in partialSums)
        {
            total = new Sums(total.Dot + part.Dot, total.ResidualSquares + part.ResidualSquares, total.SumSquares + part.SumSquares);
        }

        return total;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Sums Multiply(int start, int end)
    {
        Span<T> direction = Direction, product = Product;
        var (_, starts, columns) = Pencil.Graph;
        double[] s = Pencil.Stiffness, m = Pencil.Mass!;
        var matrix = Group.Matrix;
        T dot = default;
        for (int row = start; row < end; row++)
        {
            T sx = direction[row] * T.Broadcast(Pencil.StiffnessDiagonal[row]), mx = direction[row] * T.Broadcast(Pencil.MassDiagonal[row]);
            for (int p = starts[row]; p < starts[row + 1]; p++)
            {
                sx = T.AddProduct(sx, T.Broadcast(s[p]), direction[columns[p]]);
                mx = T.AddProduct(mx, T.Broadcast(m[p]), direction[columns[p]]);
            }

            dot = T.AddProduct(dot, direction[row], product[row] = T.AddProduct(sx * matrix.Stiffness, mx, matrix.Mass));
        }

        return new Sums(dot, default, 0);
    }

    /// <summary>Moves along the direction, and leaves the preconditioned residual in place of the product.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Sums Step(int start, int end, T length)
    {
        Span<T> x = Solution, residual = Residual, direction = Direction, product = Product;
        var matrix = Group.Matrix;
        T dot = default, residualSquares = default, weights = Group.Weights;
        double sumSquares = 0;
        for (int row = start; row < end; row++)
        {
            double mass = Pencil.MassDiagonal[row], sum = Lanes.Sum(weights * (x[row] = T.AddProduct(x[row], length, direction[row])));
            T r = residual[row] = T.SubtractProduct(residual[row], length, product[row]);
            dot = T.AddProduct(dot, r, product[row] = r / matrix.Diagonal(Pencil.StiffnessDiagonal[row], mass));
            residualSquares = T.AddProduct(residualSquares, r * T.Broadcast(1 / mass), r);
            sumSquares += mass * sum * sum;
        }

        return new Sums(dot, residualSquares, sumSquares);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Sums Turn(int start, int end, T carry)
    {
        Span<T> direction = Direction, preconditioned = Product;
        for (int row = start; row < end; row++)
        {
            direction[row] = T.AddProduct(preconditioned[row], carry, direction[row]);
        }

        return default;
    }

    private readonly record struct Sums(T Dot, T ResidualSquares, double SumSquares);
}
