using System.Runtime.CompilerServices;
using Bura.Shifted;
using Bura.Sparse;
using Bura.Threading;
using Bura.Vectorization;

namespace Bura.Solvers.Krylov;

/// <summary>
/// Conjugate gradients with the diagonal as preconditioner, one shift in each lane. A consistent mass rules out a
/// shared Krylov space.
/// </summary>
internal sealed class PreconditionedGroup<T> : LaneGroup<T>, IPartedWork
    where T : unmanaged, ILanes<T>
{
    private const int BlockLength = 1024;

    // The true residuals drift a little from the recursive ones.
    private const double Margin = 0.7;

    // A lane that has converged this far beyond rounding stands still, rather than dividing zero by zero.
    private const double Vanishing = 1e-250;

    private readonly KrylovVectors vectors;
    private readonly int maxIterations;
    private readonly RowBlocks blocks;
    private readonly Sums[] partialSums;
    private (Phase Phase, T Factor) job;
    private bool isCorrection;

    public PreconditionedGroup(
        LaneWorkspace workspace, ShiftedTerms terms, int firstTerm, KrylovVectors vectors, int maxIterations)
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
        var residual = vectors.Residual<T>();
        for (int row = 0; row < residual.Length; row++)
        {
            residual[row] = T.Broadcast(load[row]);
        }

        isCorrection = false;
        Iterate(tolerance, NormOf(sum));
    }

    protected override void Solve(ReadOnlySpan<T> loads, Span<T> x, double tolerance, ReadOnlySpan<double> sum)
    {
        loads.CopyTo(vectors.Residual<T>());
        isCorrection = true;
        Iterate(tolerance, NormOf(sum));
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
        vectors.Direction<T>().Clear();
        vectors.Product<T>().Clear();
        T carry = default;
        var sums = Run(Phase.Step, default);
        for (int iteration = 0; ; iteration++)
        {
            double error = Shifts.ErrorFrom(sums.ResidualSquares);
            double norm = Math.Max(knownNorm, Math.Sqrt(Terms.Mass.Floor * sums.SumSquares));
            if (error <= Margin * tolerance * norm)
            {
                return;
            }

            if (iteration >= maxIterations || double.IsNaN(error))
            {
                throw Refusals.SolveFellShort("Conjugate gradients", iteration, error / norm, tolerance);
            }

            double done = Math.Max(0, Math.Log(error / norm) / Math.Log(tolerance));
            Terms.Report(SolverStage.Apply, (FirstTerm + (T.Count * done)) / Terms.Shifts.Length);
            Run(Phase.Turn, carry);
            T before = sums.Dot;
            sums = Run(Phase.Step, Quotient(before, Run(Phase.Multiply, default).Dot));
            carry = Quotient(sums.Dot, before);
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
        var direction = vectors.Direction<T>();
        var product = vectors.Product<T>();
        var pencil = Pencil;
        var (_, starts, columns) = pencil.Graph;
        var (s, m, matrix) = (pencil.Stiffness, pencil.Mass!, Shifts.Matrix);
        T dot = default;
        for (int row = start; row < end; row++)
        {
            T sx = direction[row] * T.Broadcast(pencil.StiffnessDiagonal[row]);
            T mx = direction[row] * T.Broadcast(pencil.MassDiagonal[row]);
            for (int p = starts[row]; p < starts[row + 1]; p++)
            {
                sx = T.AddProduct(sx, T.Broadcast(s[p]), direction[columns[p]]);
                mx = T.AddProduct(mx, T.Broadcast(m[p]), direction[columns[p]]);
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
        var residual = vectors.Residual<T>();
        var direction = vectors.Direction<T>();
        var product = vectors.Product<T>();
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
        var direction = vectors.Direction<T>();
        var preconditioned = vectors.Product<T>();
        for (int row = start; row < end; row++)
        {
            direction[row] = T.AddProduct(preconditioned[row], carry, direction[row]);
        }

        return default;
    }

    private readonly record struct Sums(T Dot, T ResidualSquares, double SumSquares);
}
