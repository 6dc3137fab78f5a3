using Bura.Cholesky;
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

    /// <summary>Proves the bounds by factoring a single lane.</summary>
    protected OperatorBounds ProveByFactoring(CholeskyAnalysis analysis, SpectrumRequest request)
    {
        if (analysis.FactorBytes > Resources.Bytes)
        {
            throw Resources.Refusal("Proving the spectral bounds", analysis.FactorBytes, "accept an estimate");
        }

        return CholeskyProof.Find(analysis, request, wider =>
            new SpectrumEstimator(Arithmetic, request.Modes, request).Bottom(this, wider.Spectrum, wider.Mass));
    }

    /// <summary>
    /// Bounds the spectrum from the entries and an iteration, and factors only if a proof demands it.
    /// </summary>
    protected OperatorBounds BoundByIterating(OrderedPencil ordered, IIterativeProbe probe, SpectrumRequest request)
    {
        if (new FactorFreeBounds(ordered, probe, request).Find() is { } bounds)
        {
            return bounds;
        }

        var analysis = new CholeskyAnalysis(pencil, norms, request.Monitor);
        return request.InsistsOnProof || analysis.FactorBytes <= Resources.Bytes
            ? ProveByFactoring(analysis, request)
            : BoundByIterating(ordered, probe, request with { WantsProof = false });
    }
}
