using Bura.Ordering;
using Bura.Sparse;
using Bura.Threading;
using Bura.Vectorization;

namespace Bura.Cholesky;

/// <summary>
/// An order of elimination for a pencil and the pattern of its factor. All factors of the pencil share it.
/// </summary>
internal sealed class CholeskyAnalysis
{
    private readonly FactorSchedule? schedule;
    private readonly TridiagonalEdges? edges;

    public CholeskyAnalysis(Pencil pencil, PencilNorms norms, WorkMonitor monitor)
    {
        if (pencil.IsTridiagonal())
        {
            edges = new TridiagonalEdges(pencil);
        }
        else
        {
            var pattern = FactorPattern.Analyse(pencil.Graph, done => monitor.Report(SolverStage.Analyse, done));
            schedule = new FactorSchedule(pattern);
        }

        Ordered = new OrderedPencil(pencil, norms, schedule?.Pattern.Order);
    }

    /// <summary>The pencil in the order of elimination.</summary>
    public OrderedPencil Ordered { get; }

    public bool IsTridiagonal => schedule is null;

    /// <inheritdoc cref="FactorPattern.Entries"/>
    public long Entries => schedule?.Pattern.Entries ?? Ordered.Size;

    /// <inheritdoc cref="FactorPattern.Work"/>
    public double Work => schedule?.Pattern.Work ?? Ordered.Size;

    /// <summary>The bytes of one lane's factor.</summary>
    public long FactorBytes => Entries * sizeof(double);

    /// <summary>Memory for one factor in each lane of <typeparamref name="T"/>.</summary>
    public CholeskyFactor<T> NewFactor<T>(Resources resources)
        where T : unmanaged, ILanes<T> => new(Ordered, NewStorage<T>(resources));

    private IFactorStorage<T> NewStorage<T>(Resources resources)
        where T : unmanaged, ILanes<T>
    {
        if (schedule is null)
        {
            return new TridiagonalFactor<T>(edges!, Ordered.Size);
        }

        // The second type is the widest vector, which a narrow group fills with neighbouring entries.
        return resources.Lanes switch
        {
            8 => new SupernodalFactor<T, Lanes8>(schedule, resources.Threads),
            4 => new SupernodalFactor<T, Lanes4>(schedule, resources.Threads),
            _ => new SupernodalFactor<T, Lanes2>(schedule, resources.Threads),
        };
    }
}
