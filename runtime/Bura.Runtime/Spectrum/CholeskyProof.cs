using System.Runtime.CompilerServices;
using Bura.Cholesky;
using Bura.Memory;
using Bura.Shifted;
using Bura.Sparse;
using Bura.Threading;
using Bura.Vectorization;
using Bura.Wording;

namespace Bura.Spectrum;

/// <summary>
/// Finds or checks bounds on the eigenvalues of M⁻¹S, with proof. Estimates only propose a bound: it stands once
/// Gershgorin's or Barta's inequality gives it, or a <see cref="TrialFactor"/> of S − λM or ΛM − S proves it.
/// </summary>
internal sealed class CholeskyProof : IDisposable
{
    // Linear triangles have M ≥ diag(M)/2, and so do tetrahedra.
    private const double LikelyMassFloor = 0.49;

    // A bound within this share of an estimate is not worth another factorisation.
    private const double CloseEnough = 0.9;

    // Where no row sums to more than this share of its diagonal, the constants are nearly the lowest mode,
    private const double WeakBoundary = 0.1;

    // and this share of their quotient is likely to be a bound.
    private const double ShareOfConstants = 0.75;

    // A matrix that factors with its diagonal raised by this share is singular rather than indefinite.
    private const double SingularBoost = 1e-9;

    // A given bound may be the eigenvalue itself, rounded either way.
    private const double GivenSlack = 1e-9;

    private const int BartaSteps = 4;
    private const int BartaIterations = 30;

    private readonly Pencil pencil;
    private readonly PencilNorms norms;
    private readonly SpectrumRequest request;
    private readonly TrialFactor trial;
    private readonly double[]? grounding;
    private readonly Lazy<BartaProof?> barta;
    private bool hasFailedGivenLow;

    private CholeskyProof(CholeskyAnalysis analysis, SpectrumRequest request)
    {
        this.request = request;
        (pencil, norms) = (analysis.Ordered.Pencil, analysis.Ordered.Norms);

        grounding = Grounding.Of(analysis.Ordered, request.Modes, MeritAsGround);
        barta = new(NewBartaProof);
        trial = new TrialFactor(analysis, request.Resources, request.Monitor);
    }

    /// <param name="analysis">The pencil and its order of elimination.</param>
    /// <param name="request">What is given and known.</param>
    /// <param name="estimateBottom">
    /// With a null space, a given lower bound can be right and yet beyond proof. This then checks it, from proved
    /// bounds that are wider.
    /// </param>
    public static OperatorBounds Find(
        CholeskyAnalysis analysis, SpectrumRequest request, Func<OperatorBounds, EigenvalueEstimate> estimateBottom)
    {
        OperatorBounds proved;
        using (var proof = new CholeskyProof(analysis, request))
        {
            var mass = proof.BoundMass();
            double high = proof.High(mass);
            double low = Math.Min(proof.Low(mass), high);
            proved = new OperatorBounds(new SpectralBounds(low, high) { IsProved = true }, mass);
            if (!proof.hasFailedGivenLow)
            {
                return proved;
            }
        }

        if (request.Modes is null)
        {
            throw Refusals.WrongLow(request.Given!.Value.Low);
        }

        double checkedLow = EstimateVerdict.Low(request, estimateBottom(proved), proved.Spectrum.High);
        return request.WantsProof ? proved : proved with { Spectrum = new(checkedLow, proved.Spectrum.High) };
    }

    public void Dispose() => trial.Dispose();

    // The rows that are eliminated last are central, which is worth a few times their stiffness.
    private double MeritAsGround(int row) => pencil.StiffnessDiagonal[row] * (1 + (3.0 / (pencil.Size - row)));

    private MassBounds BoundMass()
    {
        double floor = request.Known.MassFloor ?? FindMassFloor();
        return new MassBounds(floor, Math.Min(norms.Mass, request.Known.MassCeiling ?? norms.Mass));
    }

    /// <summary>Proves the user's upper bound, or one a rounding error higher, or else finds one.</summary>
    private double High(MassBounds mass)
    {
        double known = Math.Min(GershgorinBounds.High(norms, mass), request.Known.High ?? double.PositiveInfinity);
        if (request.Given is not { High: var given })
        {
            return mass.Floor >= LikelyMassFloor ? known : FindHigh(known);
        }

        if (known <= given || trial.Proves(TrialMatrix.Below(given)))
        {
            return given;
        }

        double widened = given * (1 + GivenSlack + (4 * trial.LargestMargin / mass.Floor));
        return known <= widened || trial.Proves(TrialMatrix.Below(widened)) ? widened : throw Refusals.WrongHigh(given);
    }

    /// <summary>Proves the user's lower bound, or one a rounding error lower, or else finds one.</summary>
    private double Low(MassBounds mass)
    {
        if (request.Given is not { Low: var given })
        {
            // A bound from the elements can be several times too low, and shifts cost more here than a proof. But no
            // factor sees the lowest mode of a weakly held part.
            return pencil.Assembly?.WeakPartOf is not null && request.Known.Low is { } known
                ? known
                : Math.Max(FindLow(), request.Known.Low ?? 0);
        }

        if (request.Known.Low >= given || barta.Value?.Bound >= given || ProvesLow(given))
        {
            return given;
        }

        double margins = 4 * trial.LargestMargin * GershgorinBounds.High(norms, mass);
        double widened = Math.Max(given / 2, (given * (1 - GivenSlack)) - margins);
        if (ProvesLow(widened))
        {
            return widened;
        }

        // This refuses a singular or indefinite matrix, and has tighter margins for one that is nearly so.
        double found = FindLow();
        hasFailedGivenLow = found < widened;
        return Math.Min(found, given);
    }

    private double FindLow()
    {
        if (barta.Value is { } quick && quick.Last.IsWithin(CloseEnough))
        {
            return quick.Bound;
        }

        if (grounding is null && QuotientOfConstants() is { } quotient && ProvesLow(ShareOfConstants * quotient))
        {
            return ShareOfConstants * quotient;
        }

        var stiffness = TrialMatrix.Above(0, grounding);
        bool factors = trial.Factors(stiffness);
        int? failedRow = trial.FailedRow;
        if (!factors && !trial.Factors(stiffness, SingularBoost + trial.LargestMargin))
        {
            throw Refusals.Indefinite(request.StiffnessOrigin, trial.FailedRow);
        }

        // Barta's inequality needs no margin, so it reaches closer to a singular matrix than a factorisation does.
        barta.Value?.Improve(trial.Solve, CloseEnough, BartaSteps, BartaIterations);
        double proved = barta.Value?.Bound ?? 0;
        bool isSettled = barta.Value?.Last is { } last && (last.IsSingularToRounding || last.IsWithin(CloseEnough));
        if (factors && !isSettled)
        {
            trial.FitMarginsTo(stiffness);
            proved = Math.Max(proved, Retreat(CloseEnough / HighestOverFactored(pencil.MultiplyMass), 0.7, ProvesLow));
        }

        proved = proved > 0 ? proved : LowFromElements();
        return proved > 0 ? proved : throw Refusals.Singular(request.StiffnessOrigin, failedRow, grounding is not null);
    }

    /// <returns>Zero unless the solves can be refined at that bound.</returns>
    private double LowFromElements()
    {
        double low = request.Known.Low ?? request.Known.CrudeLow;
        return low > Rounding.Unit * norms.Stiffness ? low : 0;
    }

    /// <summary>Moves a proposed bound away from the spectrum, ever faster, until it is proved.</summary>
    /// <returns>Zero if none was.</returns>
    private static double Retreat(double bound, double factor, Func<double, bool> isProved)
    {
        // Beyond this, the margins decide and not the bound.
        const int Attempts = 5;
        for (int attempt = 0; attempt < Attempts && bound > 0 && double.IsFinite(bound); attempt++)
        {
            if (isProved(bound))
            {
                return bound;
            }

            bound *= factor;
            factor *= factor;
        }

        return 0;
    }

    private bool ProvesLow(double low) => trial.Proves(TrialMatrix.Above(low, grounding));

    // Where links had to be removed, the network lies below S, and a factorisation gives the closer bound.
    private BartaProof? NewBartaProof()
    {
        var loop = new RowLoop(request.Resources.Threads);
        var network = ResistorNetwork.HasPositiveEntry(pencil) ? null : ResistorNetwork.Below(pencil, grounding, loop);
        return network is null ? null : new BartaProof(network, loop, request.Monitor);
    }

    private double FindMassFloor()
    {
        double gershgorin = GershgorinBounds.MassFloor(norms);
        if (gershgorin > LikelyMassFloor)
        {
            return gershgorin;
        }

        if (trial.Proves(TrialMatrix.MassAbove(LikelyMassFloor)))
        {
            return LikelyMassFloor;
        }

        double floor = 0;
        if (trial.Factors(TrialMatrix.MassAbove(0)))
        {
            trial.FitMarginsTo(TrialMatrix.MassAbove(0));
            double estimate = 1 / HighestOverFactored((x, result) => Vectors.Multiply(pencil.MassDiagonal, x, result));
            floor = Retreat(CloseEnough * estimate, 0.5, proposed => trial.Proves(TrialMatrix.MassAbove(proposed)));
        }

        return floor > 0 ? floor : throw Refusals.IndefiniteMass(request.MassOrigin, trial.FailedRow);
    }

    private double FindHigh(double known)
    {
        if (!trial.Factors(TrialMatrix.MassAbove(0)))
        {
            return known;
        }

        double estimate = HighestOverFactored(pencil.MultiplyStiffness);
        double found = Retreat(estimate / CloseEnough, 2, IsProvedAndBetter);
        return found > 0 ? found : known;

        bool IsProvedAndBetter(double high) => high < known && trial.Proves(TrialMatrix.Below(high));
    }

    /// <returns>The Rayleigh quotient of the constants, if the boundary conditions are weak in every row.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double? QuotientOfConstants()
    {
        double[] ones = Pencil.Ones(pencil.Size);
        double[] sums = HugePages.Uninitialized<double>(pencil.Size);
        pencil.MultiplyStiffness(ones, sums);
        for (int row = 0; row < sums.Length; row++)
        {
            if (Math.Abs(sums[row]) > WeakBoundary * pencil.StiffnessDiagonal[row])
            {
                return null;
            }
        }

        double energy = Vectors.Dot(ones, sums);
        pencil.MultiplyMass(ones, sums);
        return energy > 0 ? energy / Vectors.Dot(ones, sums) : null;
    }

    /// <summary>Estimates the largest eigenvalue of a matrix over the one last factored, by the power method.</summary>
    private double HighestOverFactored(MatrixProduct multiply)
    {
        // The estimate only proposes a bound, so it may stop as soon as it hardly moves.
        const double Settled = 0.003;
        const int MaxSteps = 30;
        double[] x = Noise.Vector(pencil.Size, mean: 1);
        double[] load = HugePages.Uninitialized<double>(pencil.Size);
        double[] next = HugePages.Uninitialized<double>(pencil.Size);
        double estimate = 0;
        for (int step = 0; step < MaxSteps; step++)
        {
            multiply(x, load);
            double squares = Vectors.Dot(x, load);
            trial.Solve(load, next);
            double before = estimate;
            estimate = Vectors.Dot(next, load) / squares;
            if (!(estimate > (1 + Settled) * before))
            {
                break;
            }

            Vectors.Scale(1 / Vectors.MaxMagnitude(next), next, x);
        }

        return estimate;
    }
}
