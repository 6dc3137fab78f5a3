using System.Runtime.CompilerServices;
using Bura.Memory;
using Bura.NullSpaces;
using Bura.Sparse;
using Bura.Threading;
using Bura.Vectorization;

namespace Bura.Spectrum;

/// <summary>
/// Estimates the least eigenvalue by preconditioned conjugate gradients on the Rayleigh quotient. A step costs one
/// cycle where a step of Lanczos on the inverse costs a whole solve, but it needs a good preconditioner to settle.
/// </summary>
internal sealed class QuotientDescent
{
    // A residual of this share of the quotient puts an eigenvalue well within the safety factor.
    private const double SettledResidual = 0.2;
    private const double SettledDecrease = 0.01;
    private const double Safety = 0.6;

    // The quotient may rest for a step or two before a lower mode shows.
    private const int LeastSteps = 4;

    // A preconditioner that needs more is too weak for the quotient to be trusted.
    private const int MostSteps = 40;

    private readonly Pencil pencil;
    private readonly Action<double[], double[]> precondition;
    private readonly SpectrumRequest request;
    private readonly RowLoop loop;
    private readonly MeanProjector? projector;
    private readonly Products x;
    private readonly Products direction;
    private readonly double[] residual;
    private readonly double[] preconditioned;

    public QuotientDescent(OrderedPencil ordered, Action<double[], double[]> precondition, SpectrumRequest request)
    {
        (pencil, this.precondition, this.request) = (ordered.Pencil, precondition, request);
        loop = new RowLoop(request.Resources.Threads);
        projector = request.Modes is null ? null : new(new ConstantModes(pencil, ordered.Norms, ordered.Order));
        x = new Products(NewVector(), NewVector(), NewVector());
        direction = new Products(NewVector(), NewVector(), NewVector());
        (residual, preconditioned) = (Noise.Vector(pencil.Size, mean: 1), NewVector());
    }

    /// <summary>The inner value is always a Rayleigh quotient. The outer one counts only if confirmed.</summary>
    public (EigenvalueEstimate Estimate, bool IsConfirmed) Run()
    {
        double quotient = Start();
        double earlierQuotient = double.PositiveInfinity;
        double earlierDot = double.PositiveInfinity;
        bool hasSettled = false;
        for (int step = 0; step < Math.Min(MostSteps, request.MaxIterations) && quotient > 0; step++)
        {
            double squares = loop.Sum(pencil.Size, (start, end) => Residual(quotient, start, end));
            hasSettled = step >= LeastSteps
                && Math.Sqrt(squares) <= SettledResidual * quotient
                && earlierQuotient - quotient <= SettledDecrease * quotient;
            if (hasSettled)
            {
                break;
            }

            request.Monitor.Report(SolverStage.Spectrum, (double)step / MostSteps);
            double overlap = step == 0 ? 0 : loop.Dot(residual, preconditioned);
            Precondition(residual, preconditioned);
            double dot = loop.Dot(residual, preconditioned);

            // Polak and Ribière's factor, which falls to zero when the quotient is far from a parabola.
            double carry = Math.Max(0, (dot - overlap) / earlierDot);
            loop.Combine(1, preconditioned, carry, step == 0 ? preconditioned : direction.Vector, direction.Vector);
            (earlierDot, earlierQuotient) = (dot, quotient);
            if (!Rotate(ref quotient))
            {
                break;
            }
        }

        // Where the preconditioner is weak on the lowest mode, the quotient settles on another.
        double low = Safety * quotient;
        bool isConfirmed = hasSettled && DefinitenessTest.Confirms(pencil, low, Precondition, projector, request);
        return (new EigenvalueEstimate(quotient, low), isConfirmed);
    }

    private double[] NewVector() => HugePages.Uninitialized<double>(pencil.Size);

    private double Start()
    {
        // By the root of the mass, so that a mode on light vertices has its fair share.
        for (int row = 0; row < pencil.Size; row++)
        {
            residual[row] *= Math.Sqrt(pencil.MassDiagonal[row]);
        }

        projector?.RemoveMeans(residual, isLoad: true);
        Precondition(residual, x.Vector);
        Vectors.Scale(1 / Vectors.MaxMagnitude(x.Vector), x.Vector, x.Vector);
        Multiply(x);
        Combine(1 / Math.Sqrt(loop.Dot(x.Vector, x.ByMass)), 0, x);
        return loop.Dot(x.Vector, x.ByStiffness);
    }

    private void Precondition(double[] load, double[] result)
    {
        precondition(load, result);
        projector?.RemoveMeans(result, isLoad: false);
    }

    /// <summary>Turns x to the least quotient in its plane with the direction, if they span one.</summary>
    private bool Rotate(ref double quotient)
    {
        Multiply(direction);
        double along = loop.Dot(direction.Vector, x.ByMass);
        double pull = loop.Dot(direction.Vector, residual);
        double squares = loop.Dot(direction.Vector, direction.ByMass) - (along * along);
        double energyAlong = along * ((2 * pull) + (along * quotient));
        double energy = loop.Dot(direction.Vector, direction.ByStiffness) - energyAlong;
        if (!(squares > Math.Sqrt(Rounding.Unit) * along * along))
        {
            return false;
        }

        double length = Math.Sqrt(squares);
        var (sine, cosine) = Math.SinCos(Math.Atan2(-2 * pull / length, (energy / squares) - quotient) / 2);
        Combine(cosine - (sine * along / length), sine / length, direction);
        quotient = loop.Dot(x.Vector, x.ByStiffness) / loop.Dot(x.Vector, x.ByMass);
        return true;
    }

    private void Multiply(Products v) =>
        loop.For(pencil.Size, (start, end) => pencil.MultiplyBoth(v.Vector, v.ByStiffness, v.ByMass, start, end));

    private void Combine(double own, double others, Products other)
    {
        loop.Combine(own, x.Vector, others, other.Vector, x.Vector);
        loop.Combine(own, x.ByStiffness, others, other.ByStiffness, x.ByStiffness);
        loop.Combine(own, x.ByMass, others, other.ByMass, x.ByMass);
    }

    /// <returns>These rows' squares, over diag(M).</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Residual(double quotient, int start, int end)
    {
        double squares = 0;
        for (int row = start; row < end; row++)
        {
            double own = residual[row] = x.ByStiffness[row] - (quotient * x.ByMass[row]);
            squares += own / pencil.MassDiagonal[row] * own;
        }

        return squares;
    }

    /// <summary>A vector, and S and M times it.</summary>
    private sealed record Products(double[] Vector, double[] ByStiffness, double[] ByMass);
}
