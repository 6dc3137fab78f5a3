using Bura.Shifted;
using Bura.Sparse;
using Bura.Threading;
using Bura.Vectorization;

namespace Bura.Solvers.Krylov;

/// <summary>Conjugate gradients on a sparse pencil: multi-shift where the mass is diagonal, and otherwise one shift in each lane.</summary>
internal sealed class KrylovSolver(Pencil pencil, PencilNorms norms, IterationSettings settings) : PencilSolver(pencil, norms, settings.Resources)
{
    public override string Name => "cg";

    /// <summary>Multi-shift CG for the mass's diagonal.</summary>
    public Lazy<MultiShiftMethod> Diagonal { get; } = new(() => new MultiShiftMethod(pencil, settings));

    public override long BytesFor(int terms) => Pencil.Mass is null ? MultiShiftMethod.BytesFor(Size, terms) : BytesForLanes(Lanes.Groups(terms, Resources.Lanes)[0]);

    public override IShiftedSum Prepare(ShiftedTerms terms)
    {
        if (Pencil.Mass is null)
        {
            return Diagonal.Value.Prepare(this, terms, Norms.Stiffness);
        }

        int widest = Resources.Lanes;
        while (widest > 1 && BytesForLanes(widest) > Resources.Bytes)
        {
            widest /= 2;
        }

        int[] groups = Lanes.Groups(terms.Shifts.Length, widest);
        settings.RequireMemory(BytesForLanes(groups[0]));
        var sum = new GroupedSum(Size, null, groups[0], 1, terms.Monitor with { Progress = null });
        var builder = new GroupBuilder(this, terms, sum.Scratch, sum.Own(new LaneScratch(Size, groups[0], 1)), settings);
        foreach (int lanes in groups)
        {
            sum.Include(Lanes.Create(builder, lanes, Resources.Lanes));
        }

        return sum;
    }

    private long BytesForLanes(int lanes) => 2 * LaneScratch.Bytes(Size, lanes, 1);

    private sealed class GroupBuilder(KrylovSolver solver, ShiftedTerms terms, LaneScratch scratch, LaneScratch work, IterationSettings settings) : ILaneFactory<ILaneGroup>
    {
        private readonly WorkerTeam team = new(settings.Resources.Threads);
        private int nextTerm;

        public ILaneGroup Create<T, TWide>()
            where T : unmanaged, ILanes<T>
            where TWide : unmanaged, ILanes<TWide>
        {
            int first = nextTerm;
            nextTerm += T.Count;
            return new PreconditionedGroup<T>(solver, terms, first, scratch, work, team, settings.MaxIterations);
        }
    }
}
