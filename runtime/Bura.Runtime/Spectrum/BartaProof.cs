using System.Runtime.CompilerServices;
using Bura.Memory;
using Bura.Sparse;
using Bura.Threading;
using Bura.Vectorization;

namespace Bura.Spectrum;

/// <summary>
/// Proves a lower bound on the spectrum with no factorisation. By Barta's inequality any positive v proves the least of
/// (N v)ᵢ/(M v)ᵢ, and a step of inverse iteration gives a good v even if it is solved only roughly.
/// </summary>
internal sealed class BartaProof
{
    // A residual of this share of the load, in the worst row, costs the bound the same share.
    private const double ResidualShare = 0.1;

    // A direction with less than this share of the diagonal's energy shows the network singular, or worse.
    private const double LeastCurvature = 1e-15;

    // Any positive load serves, and one with a floor spares the solver the rows where the last v was tiny.
    private const double LoadFloor = 1e-3;

    private readonly ResistorNetwork network;
    private readonly RowLoop loop;
    private readonly WorkMonitor monitor;
    private readonly double[] vector;
    private readonly double[] load;
    private readonly int size;

    /// <summary>Tests the constants, which settles a matrix that is far from singular.</summary>
    public BartaProof(ResistorNetwork network, RowLoop loop, WorkMonitor monitor)
    {
        (this.network, this.loop, this.monitor) = (network, loop, monitor);
        size = network.Pencil.Size;
        vector = Pencil.Ones(size);
        load = HugePages.Uninitialized<double>(size);
        Test();
    }

    /// <summary>The best bound proved so far, or zero.</summary>
    public double Bound { get; private set; }

    public BartaTest Last { get; private set; }

    /// <summary>Whether a solve ran out of iterations, rather than finding the network singular.</summary>
    public bool HasRunOut { get; private set; }

    /// <summary>Takes steps of inverse iteration until the bound is close to the estimate.</summary>
    /// <param name="precondition">An approximate inverse of S, symmetric and positive definite.</param>
    /// <param name="closeEnough">The share of the estimate at which to stop.</param>
    /// <param name="steps">The most steps.</param>
    /// <param name="maxIterations">The most iterations in each.</param>
    public void Improve(Action<double[], double[]> precondition, double closeEnough, int steps, int maxIterations)
    {
        for (int step = 0; step < steps && !Last.IsSingularToRounding && !Last.IsWithin(closeEnough); step++)
        {
            loop.Combine(1, load, LoadFloor, network.Pencil.MassDiagonal, load);
            if (!Solve(precondition, maxIterations))
            {
                return;
            }

            // A power of two changes no digit, and the last digits matter here.
            double largest = loop.Max(size, (start, end) => Vectors.MaxMagnitude(vector.AsSpan(start..end)));
            loop.Combine(Math.ScaleB(1, -Math.ILogB(largest)), vector, 0, vector, vector);
            Test();
            if (Last.Bound == 0)
            {
                return;
            }
        }
    }

    private void Test()
    {
        var parts = loop.Map(size, (start, end) => network.Test(vector, load, start, end));
        Last = parts.Aggregate((sum, part) => sum + part);
        Bound = Math.Max(Bound, Last.Bound);
    }

    /// <summary>Preconditioned conjugate gradients on N v = load, until the residual is small in every row.</summary>
    private bool Solve(Action<double[], double[]> precondition, int maxIterations)
    {
        double[] residual = HugePages.Uninitialized<double>(size);
        double[] direction = HugePages.Uninitialized<double>(size);
        double[] work = HugePages.Uninitialized<double>(size);
        load.CopyTo(residual, 0);
        Array.Clear(direction);
        Array.Clear(vector);
        double previous = double.PositiveInfinity;
        for (int iteration = 0; iteration < maxIterations; iteration++)
        {
            precondition(residual, work);
            double squares = loop.Dot(residual, work);
            double carry = squares / previous;
            previous = squares;
            double diagonalEnergy = loop.Sum(size, (start, end) => Turn(work, carry, direction, start, end));
            double energy = loop.Sum(size, (start, end) => network.Multiply(direction, work, start, end));
            if (!(energy > LeastCurvature * diagonalEnergy && squares > 0))
            {
                return false;
            }

            double length = squares / energy;
            double worst = loop.Max(size, (start, end) => Step(length, direction, work, residual, start, end));
            if (worst <= ResidualShare)
            {
                return true;
            }

            monitor.Report(SolverStage.Spectrum, ResidualShare / worst);
        }

        HasRunOut = true;
        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Turn(double[] preconditioned, double carry, double[] direction, int start, int end)
    {
        var own = direction.AsSpan(start..end);
        Vectors.Combine(1, preconditioned.AsSpan(start..end), carry, own, own);
        return Vectors.SquareSum(own, network.Pencil.StiffnessDiagonal.AsSpan(start..end));
    }

    /// <returns>The largest residual, as a share of its row's load.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Step(double length, double[] direction, double[] product, double[] residual, int start, int end)
    {
        double worst = 0;
        for (int row = start; row < end; row++)
        {
            vector[row] += length * direction[row];
            double left = Math.Abs(residual[row] -= length * product[row]);
            worst = left > worst * load[row] ? left / load[row] : worst;
        }

        return worst;
    }
}
