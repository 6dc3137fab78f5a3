using Bura.Shifted;
using Bura.Sparse;
using Bura.Spectrum;
using Bura.Vectorization;

namespace Bura.Solvers.Multigrid;

/// <summary>Algebraic multigrid, with one hierarchy for all shifts and one shift in each lane.</summary>
internal sealed class MultigridSolver : PencilSolver
{
    // Twice the iterations that a mesh takes at the default tolerance.
    private const int PatientSteps = 30;

    // Seconds on one core for each entry of the matrix, fitted to the benchmark. A row costs as much as three edges.
    private const double SetUpPerEdge = 1.1e-7;
    private const double SolvePerEdge = 1.5e-7;
    private const double EdgesPerRow = 3;

    // A diagonal mass leaves the finest level only one matrix to read.
    private const double ShareWithDiagonalMass = 0.75;

    // Hubs force plain aggregates, with which it takes this many times as long.
    private const double HubPenalty = 4;

    // The floats of the narrowest vector.
    private const int NarrowestVector = 4;

    // With a null space the cycle is shifted by this share of the least other eigenvalue, which costs no iteration.
    private const double NullSpaceShare = 0.1;

    private readonly OrderedPencil ordered;
    private readonly Hierarchy hierarchy;
    private readonly double[] roundingWeights;

    private MultigridSolver(Workload work, SolverSettings settings)
        : base(work.Pencil, work.Norms, settings)
    {
        ordered = new OrderedPencil(Pencil, Norms, work.Shape.LocalOrder, Resources.Threads);
        hierarchy = new Hierarchy(ordered, Resources.Threads, settings.Monitor);
        roundingWeights = RoundingWeights.Of(ordered.Pencil, Norms, Resources.Threads);
    }

    public static Method Method => new(
        SolverMethod.Multigrid, PriceOf, (work, limits) => new MultigridSolver(work, limits), TakesCheapProof: true);

    public override string Name => "multigrid";

    protected override OrderedPencil Ordered => ordered;

    private int WidestVector => WidestVectorOf(Settings);

    public override long? BytesFor(int terms) => BytesForLanes(Groups(terms, WidestVector)[0]);

    public override int TermsForThePriceOf(int terms) => Groups(terms, WidestVector).Sum();

    public override OperatorBounds BoundSpectrum(SpectrumRequest request)
    {
        Settings.RequireMemory("Multigrid", BytesForLanes(1));
        var limited = request with { MaxIterations = Settings.MaxIterations };
        using var probe = new Probe(this, limited);
        return BoundByIterating(probe, limited);
    }

    public override ShiftedSum Prepare(ShiftedTerms terms)
    {
        int widest = WidestVector;
        while (widest > 1 && BytesForLanes(widest) > Resources.Bytes)
        {
            widest = widest > NarrowestVector ? widest / 2 : 1;
        }

        int[] groups = Groups(terms.Shifts.Length, widest);
        Settings.RequireMemory("Multigrid", BytesForLanes(groups[0]));
        var memory = new CycleMemory(hierarchy, groups[0], Resources.Threads);
        var workspace = new LaneWorkspace(ordered, roundingWeights, groups[0], 1, memory.Threads);
        var sum = new GroupedSum(workspace, terms.Monitor with { Progress = null });
        var carefulVectors = new Lazy<KrylovVectors>(() =>
        {
            Settings.RequireMemory("Multigrid", BytesForLanes(groups[0]) + KrylovVectors.Bytes(Size, groups[0]));
            return sum.Own(new KrylovVectors(Size, groups[0]));
        });
        double leastShift = Settings.Modes is null ? 0 : NullSpaceShare * terms.Spectrum.Low;
        var setup = new GroupSetup(hierarchy, sum.Own(memory), carefulVectors, leastShift, Settings.MaxIterations);
        return sum.WithGroups(groups, (width, first) => width switch
        {
            16 => new MultigridGroup<Floats16, LanePair<Lanes8>>(workspace, terms, first, setup),
            8 => new MultigridGroup<Floats8, LanePair<Lanes4>>(workspace, terms, first, setup),
            4 => new MultigridGroup<Floats4, LanePair<Lanes2>>(workspace, terms, first, setup),
            _ => new MultigridGroup<Floats1, Lanes1>(workspace, terms, first, setup),
        });
    }

    private static Price PriceOf(Workload work)
    {
        double edges = work.Pencil.Graph.EdgeEnds + (EdgesPerRow * work.Pencil.Size);
        int groups = Groups(Workload.TypicalDegree, WidestVectorOf(work.Settings)).Length;
        double solvePerEdge = SolvePerEdge * (work.Pencil.Mass is null ? ShareWithDiagonalMass : 1);
        double seconds = edges * (SetUpPerEdge + (solvePerEdge * groups * work.Settings.ExpectedSolves));
        double penalty = work.Survey.HasHubs ? HubPenalty : 1;
        return new(work.Survey.IsLikeDiffusion ? seconds * penalty : double.PositiveInfinity, PatientSteps);
    }

    // A float takes half the room of a double.
    private static int WidestVectorOf(SolverSettings settings) =>
        Math.Max(NarrowestVector, 2 * settings.Resources.Lanes);

    private static int[] Groups(int terms, int widest) =>
        Array.ConvertAll(Lanes.Groups(terms, widest), width => width == 1 ? 1 : Math.Max(width, NarrowestVector));

    private long BytesForLanes(int lanes) =>
        hierarchy.Bytes + LaneWorkspace.Bytes(Size, lanes, 1) + CycleMemory.Bytes(hierarchy, lanes, Resources.Threads);

    private sealed class Probe(MultigridSolver solver, SpectrumRequest request) : IIterativeProbe, IDisposable
    {
        private SingleCycle? cycle;

        public void Precondition(double[] load, double[] result)
        {
            cycle ??= new SingleCycle(solver.hierarchy, CycleShift(), solver.Resources.Threads);
            cycle.Apply(load, result);
        }

        public EigenvalueEstimate EstimateBottom(MassBounds mass, double high)
        {
            var (estimate, isConfirmed) = new QuotientDescent(solver.ordered, Precondition, request).Run();
            EstimateVerdict.RequireDefinite(request, estimate.Inner, high);
            var estimator = new SpectrumEstimator(solver.Arithmetic, request.Modes, request) { MayBeSingular = true };
            return isConfirmed ? estimate : estimator.Bottom(solver.Prepare, new(estimate.Outer, high), mass);
        }

        public void Dispose() => cycle?.Dispose();

        // The matrix may be singular though no null space was declared, and the cycle must stay finite to show that.
        private double CycleShift() => request.Modes is null
            ? Rounding.Unit * solver.Norms.Stiffness
            : NullSpaceShare * solver.hierarchy.SoftestQuotient();
    }
}
