using Bura.Shifted;
using Bura.Spectrum;

namespace Bura.Solvers;

/// <summary>A user's own solver, or Bura.Hypre's. Its matrices are hidden, so its spectrum is only estimated.</summary>
internal sealed class ExternalSolver(IShiftedSolver solver) : Solver(new OperatorArithmetic(solver))
{
    public override string Name => solver.Name;

    public override long? BytesFor(int terms) => null;

    public override OperatorBounds BoundSpectrum(SpectrumRequest request)
    {
        var collective = request with { Monitor = request.Monitor with { SumOverProcesses = Arithmetic.Sum } };
        return new SpectrumEstimator(Arithmetic, modes: null, collective).ByOwnSolves(solver);
    }

    public override ShiftedSum Prepare(ShiftedTerms terms) => new SerialSum(solver.Prepare(terms), Size);
}
