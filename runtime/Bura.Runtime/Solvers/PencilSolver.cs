using Bura.Cholesky;
using Bura.MassSolving;
using Bura.Shifted;
using Bura.Sparse;
using Bura.Spectrum;
using Bura.Threading;

namespace Bura.Solvers;

/// <summary>A built-in solver that has the matrices' entries.</summary>
internal abstract class PencilSolver(Pencil pencil, PencilNorms norms, SolverSettings settings)
    : Solver(new OperatorArithmetic(pencil, norms))
{
    /// <summary>The pencil in the user's own order.</summary>
    protected Pencil Pencil => pencil;

    protected PencilNorms Norms => norms;

    protected SolverSettings Settings => settings;

    protected Resources Resources => settings.Resources;

    /// <summary>The pencil in the order that this solver works in.</summary>
    protected abstract OrderedPencil Ordered { get; }

    // Products are several times as fast in the solver's order as in a mesher's.
    public override MassSolver NewMassSolver(MassBounds mass) => pencil.Mass is null
        ? base.NewMassSolver(mass)
        : new(new OperatorArithmetic(Ordered.Pencil, norms, Resources.Threads), mass, Ordered.Order);

    /// <summary>Proves the bounds by factoring a single lane.</summary>
    protected OperatorBounds ProveByFactoring(CholeskyAnalysis analysis, SpectrumRequest request)
    {
        if (analysis.FactorBytes > Resources.Bytes)
        {
            throw Resources.Refusal("Proving the spectral bounds", analysis.FactorBytes, "accept an estimate");
        }

        return CholeskyProof.Find(analysis, request, wider =>
            new SpectrumEstimator(Arithmetic, request.Modes, request).Bottom(Prepare, wider.Spectrum, wider.Mass));
    }

    /// <summary>
    /// Bounds the spectrum from the entries and an iteration, and factors only if a proof demands it.
    /// </summary>
    protected OperatorBounds BoundByIterating(IIterativeProbe probe, SpectrumRequest request)
    {
        if (new FactorFreeBounds(Ordered, probe, request).Find() is { } bounds)
        {
            return bounds;
        }

        var analysis = new CholeskyAnalysis(pencil, norms, request.Monitor);
        return request.InsistsOnProof || analysis.FactorBytes <= Resources.Bytes
            ? ProveByFactoring(analysis, request)
            : BoundByIterating(probe, request with { WantsProof = false });
    }
}
