using Bura.NullSpaces;
using Bura.Shifted;
using Bura.Sparse;
using Bura.Spectrum;
using Bura.Threading;
using Bura.Vectorization;

namespace Bura.Solvers.Krylov;

/// <summary>
/// Conjugate gradients on a sparse pencil: multi-shift for a diagonal mass, or else one shift in each lane.
/// </summary>
internal sealed class KrylovSolver(Pencil pencil, PencilNorms norms, SolverSettings settings)
    : PencilSolver(pencil, norms, settings)
{
    // Seconds on one core for a product with the matrix, fitted to the benchmark. A row costs as much as four edges.
    private const double ProductPerEdge = 6e-10;
    private const double EdgesPerRow = 4;

    // The price of one step, in products: of the search for bounds, of multi-shift CG, and of CG in lanes.
    private const double SearchStep = 1;
    private const double MultiShiftStep = 1.5;
    private const double LaneStep = 12;

    // The default tolerance takes about this many steps for each root of the condition number.
    private const double StepsPerRootOfCondition = 6;

    // On a uniform grid the depth is this many roots of the condition number.
    private const double DepthPerRootOfCondition = Math.PI / 2;

    // The steps may be this many times the guess. To give up just short of the end would pay for two methods.
    private const double MostStepsOverGuess = 2;

    private readonly OrderedPencil ordered = new(pencil, norms, order: null);
    private readonly Lazy<MultiShiftMethod> multiShift = new(() => new MultiShiftMethod(pencil, settings));

    public static Method Method => new(
        SolverMethod.ConjugateGradients,
        PriceOf,
        (work, settings) => new KrylovSolver(work.Pencil, work.Norms, settings));

    public override string Name => "cg";

    protected override OrderedPencil Ordered => ordered;

    public override long? BytesFor(int terms) => Pencil.Mass is null
        ? MultiShiftMethod.BytesFor(Size, terms)
        : BytesForLanes(Lanes.Groups(terms, Resources.Lanes)[0]);

    public override bool Suits(SpectralBounds spectrum) =>
        !Settings.IsOnTrial || StepsFor(Math.Sqrt(spectrum.High / spectrum.Low)) <= Settings.MaxIterations;

    public override int TermsForThePriceOf(int terms) =>
        Pencil.Mass is null ? terms : Lanes.Groups(terms, Resources.Lanes).Sum();

    public override OperatorBounds BoundSpectrum(SpectrumRequest request)
    {
        var limited = request with { MaxIterations = Settings.MaxIterations };
        return BoundByIterating(new Probe(this, limited), limited);
    }

    public override ShiftedSum Prepare(ShiftedTerms terms)
    {
        if (Pencil.Mass is null)
        {
            return multiShift.Value.Prepare(Arithmetic, terms);
        }

        int widest = Resources.Lanes;
        while (widest > 1 && BytesForLanes(widest) > Resources.Bytes)
        {
            widest /= 2;
        }

        int[] groups = Lanes.Groups(terms.Shifts.Length, widest);
        Settings.RequireMemory(MultiShiftMethod.Description, BytesForLanes(groups[0]));
        double[] roundingWeights = RoundingWeights.Of(Pencil, Norms, Resources.Threads);
        var workspace = new LaneWorkspace(ordered, roundingWeights, groups[0], 1, Resources.Threads);
        var sum = new GroupedSum(workspace, terms.Monitor with { Progress = null });
        var vectors = new Lazy<KrylovVectors>(sum.Own(new KrylovVectors(Size, groups[0])));
        int limit = Settings.MaxIterations;
        return sum.WithGroups(groups, (width, first) => width switch
        {
            8 => new PreconditionedGroup<Lanes8>(workspace, terms, first, vectors, limit),
            4 => new PreconditionedGroup<Lanes4>(workspace, terms, first, vectors, limit),
            2 => new PreconditionedGroup<Lanes2>(workspace, terms, first, vectors, limit),
            _ => new PreconditionedGroup<Lanes1>(workspace, terms, first, vectors, limit),
        });
    }

    private static double StepsFor(double rootOfCondition) => StepsPerRootOfCondition * rootOfCondition;

    private static Price PriceOf(Workload work)
    {
        double rootIfUniform = work.Shape.Depth / DepthPerRootOfCondition;
        double rootFromShape = Math.Max(rootIfUniform * work.Survey.Grading, Math.Sqrt(work.Survey.LeastCondition));
        double steps = StepsFor(Math.Min(rootFromShape, Math.Sqrt(work.Survey.Condition)));
        double product = ProductPerEdge * (work.Pencil.Graph.EdgeEnds + (EdgesPerRow * work.Pencil.Size));
        double solving = work.Settings.ExpectedSolves * (work.Pencil.Mass is null ? MultiShiftStep : LaneStep);
        return new(steps * product * (SearchStep + solving), steps, MostStepsOverGuess * steps);
    }

    private long BytesForLanes(int lanes) => LaneWorkspace.Bytes(Size, lanes, 1) + KrylovVectors.Bytes(Size, lanes);

    private sealed class Probe(KrylovSolver solver, SpectrumRequest request) : IIterativeProbe
    {
        private readonly double[] inverseDiagonal =
            Array.ConvertAll(solver.Pencil.StiffnessDiagonal, entry => entry > 0 ? 1 / entry : 1);

        public void Precondition(double[] load, double[] result) => Vectors.Multiply(load, inverseDiagonal, result);

        public EigenvalueEstimate EstimateBottom(MassBounds mass, double high)
        {
            // Lanczos runs on diag(M)⁻¹S, whose eigenvalues are those of M⁻¹S within the bounds on the mass.
            var pencil = solver.Pencil;
            var modes = request.Modes is null || pencil.Mass is null
                ? request.Modes
                : new ConstantModes(pencil with { Mass = null }, solver.Norms);
            var lanczos = solver.multiShift.Value.NewLanczos(modes, request);
            var (inner, outer) = lanczos.SettleBottom();
            EstimateVerdict.RequireDefinite(request, inner, lanczos.HighestSeen);
            if (pencil.Mass is null)
            {
                return new EigenvalueEstimate(inner, outer);
            }

            // That bound is safe but loose. It tells the solves when to stop that find a closer one.
            var estimator = new SpectrumEstimator(solver.Arithmetic, request.Modes, request);
            return estimator.Bottom(solver.Prepare, new SpectralBounds(outer / mass.Ceiling, high), mass);
        }
    }
}
