using Bura.Cholesky;
using Bura.Shifted;
using Bura.Sparse;
using Bura.Spectrum;
using Bura.Threading;
using Bura.Vectorization;

namespace Bura.Solvers.Direct;

/// <summary>Factors the shifted matrices together, a group of lanes at a time, within a limit on memory.</summary>
internal sealed class DirectSolver : PencilSolver
{
    // Seconds on one core, fitted to the benchmark. Only their ratios to the other solvers' matter.
    private const double ApplyPerEntry = 5e-10;

    // For one solve, factors that would together take more than this are made a few at a time, in the same memory.
    private const long KeptAnywayBytes = 32 << 20;

    // Eight lanes in a turn save less time than their fresh memory costs. Two take a quarter longer than four,
    // which is worth it once four need this much.
    private const int WideTurn = 4, NarrowTurn = 2;
    private const long WideTurnBytes = 512 << 20;

    private readonly CholeskyAnalysis analysis;
    private readonly double[] roundingWeights;

    public DirectSolver(Pencil pencil, PencilNorms norms, SolverSettings settings)
        : base(pencil, norms, settings)
    {
        analysis = new CholeskyAnalysis(pencil, norms, settings.Monitor);
        roundingWeights = RoundingWeights.Of(analysis.Ordered.Pencil, norms, Resources.Threads);
    }

    public static Method Method =>
        new(SolverMethod.Direct, PriceOf, (work, settings) => new DirectSolver(work.Pencil, work.Norms, settings));

    public override string Name => "direct";

    public override bool ProvesSingularity => true;

    public CholeskyAnalysis Analysis => analysis;

    public override bool Fits => LeastBytes <= Resources.Bytes;

    private long LeastBytes => BytesFor(storedLanes: 1, widestGroup: 1, batch: 1);

    private int TurnLanes =>
        Math.Min(Resources.Lanes, WideTurn * analysis.FactorBytes <= WideTurnBytes ? WideTurn : NarrowTurn);

    protected override OrderedPencil Ordered => analysis.Ordered;

    private int FullBatch => analysis.IsTridiagonal ? 1 : ShiftedSum.MaxBatch;

    public override long? BytesFor(int terms)
    {
        int[] groups = Lanes.Groups(terms, Resources.Lanes);
        return BytesFor(groups.Sum(), groups[0], FullBatch);
    }

    public override int TermsForThePriceOf(int terms) => WidthsFor(terms).Sum();

    public override OperatorBounds BoundSpectrum(SpectrumRequest request) => Fits
        ? ProveByFactoring(analysis, request)
        : throw Resources.Refusal("Factoring even one shift at a time", LeastBytes, "use an iterative method");

    public override ShiftedSum Prepare(ShiftedTerms terms)
    {
        var (widths, batch, turns) = LayoutFor(terms.Shifts.Length);
        long allKept = BytesFor(widths.Sum(), widths[0], batch);
        var workspace = new LaneWorkspace(analysis.Ordered, roundingWeights, widths[0], batch, Resources.Threads);
        var sum = new GroupedSum(workspace, terms.Monitor);
        sum.Warning = turns == FactorLayout.Reason.MemoryLimit ? TurnsWarning(allKept) : null;
        object? shared = null;
        return sum.WithGroups(widths, (width, first) => width switch
        {
            8 => NewGroup<Lanes8>(first),
            4 => NewGroup<Lanes4>(first),
            2 => NewGroup<Lanes2>(first),
            _ => NewGroup<Lanes1>(first),
        });

        ILaneGroup NewGroup<T>(int first)
            where T : unmanaged, ILanes<T>
        {
            var slot = (FactorSlot<T>?)shared ?? NewSlot<T>();
            shared = turns == FactorLayout.Reason.None ? null : slot;
            return new DirectGroup<T>(
                workspace, terms, first, slot, turns == FactorLayout.Reason.OneSolve ? SlotForMoreSolves<T> : null);
        }

        FactorSlot<T> NewSlot<T>()
            where T : unmanaged, ILanes<T> => new(sum.Own(analysis.NewFactor<T>(Resources)));

        // The groups stay as they are, so that a later solve gives the bits of the first.
        FactorSlot<T> SlotForMoreSolves<T>()
            where T : unmanaged, ILanes<T>
        {
            if (allKept <= Resources.Bytes)
            {
                return NewSlot<T>();
            }

            sum.Warning ??= TurnsWarning(allKept);
            return (FactorSlot<T>)shared!;
        }
    }

    private static Price PriceOf(Workload work)
    {
        if (work.IsSmall || work.Pencil.IsTridiagonal())
        {
            return new(Seconds: 0);
        }

        var (_, lanes, bytes) = work.Settings.Resources;
        int solves = work.Settings.ExpectedSolves;
        bool takeTurns = work.FactorEntries * sizeof(double) * Workload.TypicalDegree > bytes;
        double factorisations = (double)Workload.TypicalDegree / lanes * (takeTurns ? solves : 1);
        double apply = ApplyPerEntry * work.FactorEntries * Workload.TypicalDegree;
        return new(work.ProofSeconds + (factorisations * work.FactorSeconds) + (solves * apply));
    }

    private bool ChoosesTurns(int terms) =>
        Settings.ExpectedSolves == 1 && terms > TurnLanes && terms * analysis.FactorBytes > KeptAnywayBytes;

    /// <summary>The lanes of each group, where the memory limit does not interfere.</summary>
    private int[] WidthsFor(int terms) =>
        ChoosesTurns(terms) ? FactorLayout.Equal(terms, TurnLanes) : Lanes.Groups(terms, Resources.Lanes);

    private FactorLayout LayoutFor(int terms)
    {
        int[] widths = WidthsFor(terms);
        bool choosesTurns = ChoosesTurns(terms);
        if (BytesFor(choosesTurns ? widths[0] : widths.Sum(), widths[0], batch: 1) > Resources.Bytes)
        {
            return new(FactorLayout.Equal(terms, WidestThatFits(widths[0])), 1, FactorLayout.Reason.MemoryLimit);
        }

        return choosesTurns
            ? new(widths, 1, FactorLayout.Reason.OneSolve)
            : new(widths, BytesFor(terms) <= Resources.Bytes ? FullBatch : 1, FactorLayout.Reason.None);
    }

    private int WidestThatFits(int lanes)
    {
        while (lanes > 1 && BytesFor(lanes, lanes, 1) > Resources.Bytes)
        {
            lanes /= 2;
        }

        return lanes;
    }

    private ResultWarning TurnsWarning(long wanted)
    {
        FormattableString sizes = $"need {wanted >> 20} MiB and the memory limit is {Resources.Bytes >> 20} MiB";
        return new ResultWarning(
            WarningCause.FactorsTakeTurns,
            $"The factors {sizes}, so they take turns, and every solve makes them again.");
    }

    private long BytesFor(int storedLanes, int widestGroup, int batch)
    {
        // Each right-hand side and its sum in the order of elimination, and each thread's row offsets.
        long vectors = (long)Size * sizeof(double) * ((2 * batch) + Resources.Threads);
        return (storedLanes * analysis.FactorBytes) + LaneWorkspace.Bytes(Size, widestGroup, batch) + vectors;
    }
}
