using Bura.MassSolving;
using Bura.Shifted;
using Bura.Spectrum;

namespace Bura.Solvers;

/// <summary>
/// A way to solve shifted systems, with all that the floors above need to know of it: what it holds in memory, and how
/// it bounds the spectrum. They never ask what kind it is.
/// </summary>
internal abstract class Solver(OperatorArithmetic arithmetic)
{
    public abstract string Name { get; }

    public int Size => arithmetic.Size;

    public OperatorArithmetic Arithmetic => arithmetic;

    /// <summary>
    /// Whether its refusal of a matrix as singular rests on a factorisation, so that no other need try.
    /// </summary>
    public virtual bool ProvesSingularity => false;

    /// <summary>False if it knows already that not even one shift at a time fits in the memory limit.</summary>
    public virtual bool Fits => true;

    /// <summary>The bytes that a sum of so many terms takes when memory is no object, if the solver can tell.</summary>
    public abstract long? BytesFor(int terms);

    /// <summary>Finds or checks the bounds, with the best proof that this solver has the means for.</summary>
    public abstract OperatorBounds BoundSpectrum(SpectrumRequest request);

    /// <summary>Whether it expects to solve within its limits, now that the spectrum is known.</summary>
    public virtual bool Suits(SpectralBounds spectrum) => true;

    /// <summary>The most terms that cost no more than the given number, because their lanes are paid for.</summary>
    public virtual int TermsForThePriceOf(int terms) => terms;

    /// <summary>Solves with M, for vectors in the user's order. For one thread.</summary>
    public virtual MassSolver NewMassSolver(MassBounds mass) => new(arithmetic, mass);

    /// <inheritdoc cref="IShiftedSolver.Prepare"/>
    public abstract ShiftedSum Prepare(ShiftedTerms terms);
}
