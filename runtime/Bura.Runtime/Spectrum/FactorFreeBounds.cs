using Bura.Ordering;
using Bura.Shifted;
using Bura.Sparse;
using Bura.Threading;
using Bura.Wording;

namespace Bura.Spectrum;

/// <summary>
/// Bounds the spectrum for a solver that has the entries but no factor. It proves what the entries allow, which for
/// grids, graphs and triangle meshes is everything, and estimates the rest.
/// </summary>
internal sealed class FactorFreeBounds(OrderedPencil ordered, IIterativeProbe probe, SpectrumRequest request)
{
    // A proof that leaves less of the mass than this is too weak to be worth the shifts that it would cost.
    private const double LeastMassFloor = 0.1;

    // Gershgorin's bound is within a small factor of the spectrum while the mass is as well conditioned as this.
    private const double WellConditionedMass = 0.25;

    // A bound within this share of its estimate costs less than one shift, and another step would cost more.
    private const double CloseEnough = 0.4;

    // A given bound is usually sharp, so proving it takes a closer one.
    private const double CloseToGiven = 0.9;
    private const int BartaSteps = 3;

    private readonly Pencil pencil = ordered.Pencil;
    private readonly PencilNorms norms = ordered.Norms;
    private readonly RowLoop loop = new(request.Resources.Threads);

    private SpectrumEstimator Estimator =>
        new(new OperatorArithmetic(pencil, norms, loop.Threads), modes: null, request);

    /// <summary>The bounds, or null where the request wants a proof and only a factorisation can give one.</summary>
    public OperatorBounds? Find()
    {
        double? provedFloor = ProveMassFloor();
        double? provedLow = provedFloor is null && request.WantsProof ? null : ProveLow();
        if (request.WantsProof && provedLow is null)
        {
            return null;
        }

        double ceiling = Math.Min(norms.Mass, request.Known.MassCeiling ?? norms.Mass);
        var mass = new MassBounds(provedFloor ?? Estimator.MassFloor(), ceiling);
        double provedHigh = Math.Min(GershgorinBounds.High(norms, mass), request.Known.High ?? double.PositiveInfinity);
        bool isHighProved = request.Given is { High: var given }
            ? provedHigh <= given
            : provedFloor is not null || mass.Floor >= WellConditionedMass;
        if (request.WantsProof && !isHighProved)
        {
            return null;
        }

        double high = isHighProved
            ? request.Given?.High ?? provedHigh
            : EstimateVerdict.High(request, Estimator.Top(mass));
        double low = provedLow ?? EstimateVerdict.Low(request, probe.EstimateBottom(mass, high), LargestQuotient());
        bool isProved = provedFloor is not null && provedLow is not null && isHighProved;
        return new OperatorBounds(new SpectralBounds(Math.Min(low, high), high) { IsProved = isProved }, mass);
    }

    private double? ProveMassFloor()
    {
        double floor = request.Known.MassFloor ?? GershgorinBounds.MassFloor(norms);
        if (floor < WellConditionedMass)
        {
            floor = Math.Max(floor, TriangleMassProof.Floor(pencil, norms, loop));
        }

        return floor >= LeastMassFloor ? floor : null;
    }

    /// <returns>The user's bound if there is one and it can be proved, or else any bound that can.</returns>
    private double? ProveLow()
    {
        double? given = request.Given?.Low;
        if (request.Known.Low is { } known && !(known < given))
        {
            return given ?? known;
        }

        // In three dimensions one grounded row lowers the eigenvalue hundreds of times, which costs many shifts.
        if (request.Modes is not null && !request.WantsProof && !MeshShape.Of(pencil.Graph).IsFlat)
        {
            return null;
        }

        if (ResistorNetwork.Below(pencil, Grounding.Of(ordered, request.Modes, Centrality), loop) is not { } network)
        {
            return null;
        }

        var proof = new BartaProof(network, loop, request.Monitor);
        for (int step = 0; step < BartaSteps && !(proof.Bound >= given); step++)
        {
            proof.Improve(probe.Precondition, given is null ? CloseEnough : CloseToGiven, 1, request.MaxIterations);
            if (proof.HasRunOut)
            {
                throw Refusals.EstimateFellShort(request.MaxIterations, 1);
            }

            if (proof.Bound == 0)
            {
                return null;
            }
        }

        return proof.Bound < given ? null : given ?? proof.Bound;
    }

    // A stiff row, and among equals the one in the middle, which in a banded order lies inside the mesh.
    private double Centrality(int row)
    {
        const double TieBreaker = 1e-3;
        return pencil.StiffnessDiagonal[row] * (1 - (TieBreaker * Math.Abs(((double)row / pencil.Size) - 0.5)));
    }

    /// <summary>The largest Rayleigh quotient of a single row, which the spectrum certainly reaches.</summary>
    private double LargestQuotient()
    {
        double largest = 0;
        for (int row = 0; row < pencil.Size; row++)
        {
            largest = Math.Max(largest, pencil.StiffnessDiagonal[row] / pencil.MassDiagonal[row]);
        }

        return largest;
    }
}
