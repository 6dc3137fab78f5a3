using Bura.Ordering;
using Bura.Sparse;
using Bura.Threading;
using Bura.Vectorization;

namespace Bura.Cholesky;

/// <summary>What the analysis of a pencil yields: the pencil in the order of elimination, and the way to factor it.</summary>
internal sealed class CholeskyAnalysis
{
    private readonly FactorSchedule? schedule;
    private readonly TridiagonalEdges? edges;

    public CholeskyAnalysis(Pencil pencil, WorkMonitor monitor)
    {
        if (pencil.IsTridiagonal())
        {
            Pencil = pencil;
            edges = new TridiagonalEdges(pencil);
            return;
        }

        schedule = new FactorSchedule(FactorPattern.Analyse(pencil.Graph, fraction => monitor.Report(SolverStage.Analyse, fraction)));
        Pencil = pencil.Permute(schedule.Pattern.Order);
    }

    public Pencil Pencil { get; }

    /// <summary>The user's row at each position, or null where nothing moved.</summary>
    public int[]? Order => schedule?.Pattern.Order;

    public bool IsTridiagonal => schedule is null;

    /// <inheritdoc cref="FactorPattern.Entries"/>
    public long Entries => schedule?.Pattern.Entries ?? Pencil.Size;

    /// <inheritdoc cref="FactorPattern.Work"/>
    public double Work => schedule?.Pattern.Work ?? Pencil.Size;

    public int UserRow(int position) => Order?[position] ?? position;

    /// <summary>The bytes of one lane's factor.</summary>
    public long FactorBytes => Entries * sizeof(double);

    public ILaneFactor<T> NewFactor<T, TWide>(int threads)
        where T : unmanaged, ILanes<T>
        where TWide : unmanaged, ILanes<TWide> =>
        schedule is null ? new TridiagonalFactor<T>(edges!, Pencil.Size) : new SupernodalFactor<T, TWide>(schedule, threads);
}
