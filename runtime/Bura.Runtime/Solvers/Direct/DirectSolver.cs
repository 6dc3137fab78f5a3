using Bura.Cholesky;
using Bura.Shifted;
using Bura.Sparse;
using Bura.Threading;
using Bura.Vectorization;

namespace Bura.Solvers.Direct;

/// <summary>Factors the shifted matrices together, a group of lanes at a time, within a limit on memory.</summary>
internal sealed class DirectSolver(Pencil pencil, PencilNorms norms, CholeskyAnalysis plan, Resources resources) : PencilSolver(pencil, norms, resources)
{
    public override string Name => "direct";

    public CholeskyAnalysis Plan => plan;

    /// <summary>The least memory with which any sum can be applied.</summary>
    public long LeastBytes => BytesFor(1, 1, 1);

    private int FullBatch => plan.IsTridiagonal ? 1 : IBatchedSum.MaxColumns;

    public override long BytesFor(int terms)
    {
        int[] groups = Lanes.Groups(terms, Resources.Lanes);
        return BytesFor(groups.Sum(), groups[0], FullBatch);
    }

    public void RequireLeastMemory()
    {
        if (LeastBytes > Resources.Bytes)
        {
            throw Resources.Refusal("Factoring even one shift at a time", LeastBytes, "use conjugate gradients");
        }
    }

    public override IShiftedSum Prepare(ShiftedTerms terms)
    {
        RequireLeastMemory();
        int count = terms.Shifts.Length;
        int[] groups = Lanes.Groups(count, Resources.Lanes);
        int batch = BytesFor(count) <= Resources.Bytes ? FullBatch : 1;
        bool inTurn = BytesFor(groups.Sum(), groups[0], batch) > Resources.Bytes;
        if (inTurn)
        {
            // The groups take turns in one factor's memory, so every solve factors again.
            int lanes = groups[0];
            while (BytesFor(lanes, lanes, 1) > Resources.Bytes)
            {
                lanes /= 2;
            }

            groups = [.. Enumerable.Repeat(lanes, (count + lanes - 1) / lanes)];
        }

        var builder = new GroupBuilder(this, terms, new GroupedSum(Size, plan.Order, groups[0], batch, terms.Monitor), inTurn);
        try
        {
            foreach (int lanes in groups)
            {
                builder.Sum.Include(Lanes.Create(builder, lanes, Resources.Lanes));
            }
        }
        catch
        {
            builder.Sum.Dispose();
            throw;
        }

        return builder.Sum;
    }

    private long BytesFor(int storedLanes, int widestGroup, int batch) =>
        (storedLanes * plan.FactorBytes) + LaneScratch.Bytes(Size, widestGroup, batch) + ((long)Size * sizeof(double) * ((2 * batch) + Resources.Threads));

    private sealed class GroupBuilder(DirectSolver solver, ShiftedTerms terms, GroupedSum sum, bool inTurn) : ILaneFactory<ILaneGroup>
    {
        private object? sharedFactor;
        private int nextTerm;

        public GroupedSum Sum => sum;

        public ILaneGroup Create<T, TWide>()
            where T : unmanaged, ILanes<T>
            where TWide : unmanaged, ILanes<TWide>
        {
            var factor = sharedFactor as ILaneFactor<T> ?? sum.Own(solver.Plan.NewFactor<T, TWide>(solver.Resources.Threads));
            sharedFactor = inTurn ? factor : null;
            int first = nextTerm;
            nextTerm += T.Count;
            return new DirectGroup<T>(solver.Plan, solver.Norms, terms, first, sum.Scratch, factor, inTurn);
        }
    }
}
