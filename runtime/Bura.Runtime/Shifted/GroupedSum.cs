using Bura.Memory;
using Bura.Threading;
using Bura.Vectorization;

namespace Bura.Shifted;

/// <summary>Adds up the lane groups of a sum, which work on the rows in an order of their own.</summary>
internal sealed class GroupedSum : ShiftedSum
{
    private const double FirstShare = 0.75;

    private readonly WorkMonitor monitor;
    private readonly List<ILaneGroup> groups = [];
    private readonly List<IDisposable> resources = [];
    private readonly double[] orderedLoads;
    private readonly double[] orderedSums;

    /// <summary>Takes over the workspace.</summary>
    public GroupedSum(LaneWorkspace workspace, WorkMonitor monitor)
    {
        this.monitor = monitor;
        Workspace = Own(workspace);
        int length = workspace.Ordered.Order is null ? 0 : workspace.Ordered.Size * workspace.Batch;
        orderedLoads = HugePages.Uninitialized<double>(length);
        orderedSums = HugePages.Uninitialized<double>(length);
    }

    public LaneWorkspace Workspace { get; }

    public override int Batch => Workspace.Batch;

    /// <summary>Has a resource disposed with this sum.</summary>
    public TResource Own<TResource>(TResource resource)
        where TResource : IDisposable
    {
        resources.Add(resource);
        return resource;
    }

    /// <summary>Makes the groups, in the order of their terms. If one fails, the whole sum is disposed.</summary>
    /// <param name="widths">The lanes of each group.</param>
    /// <param name="create">Takes a group's width and its first term.</param>
    public GroupedSum WithGroups(int[] widths, Func<int, int, ILaneGroup> create)
    {
        try
        {
            int firstTerm = 0;
            foreach (int width in widths)
            {
                groups.Add(create(width, firstTerm));
                firstTerm += width;
            }
        }
        catch
        {
            Dispose();
            throw;
        }

        return this;
    }

    public override void Apply(ReadOnlySpan<double> loads, Span<double> results, double tolerance, Span<double> errors)
    {
        if (Workspace.Ordered.Order is not { } order)
        {
            AddGroups(loads, results, tolerance, errors);
            return;
        }

        int n = order.Length;
        for (int first = 0; first < errors.Length; first += Batch)
        {
            int count = Math.Min(Batch, errors.Length - first);
            var ownLoads = orderedLoads.AsSpan(0, count * n);
            var ownSums = orderedSums.AsSpan(0, count * n);
            for (int column = 0; column < count; column++)
            {
                Vectors.Gather(loads.Slice((first + column) * n, n), order, ownLoads.Slice(column * n, n));
            }

            AddGroups(ownLoads, ownSums, tolerance, errors.Slice(first, count));
            for (int column = 0; column < count; column++)
            {
                Vectors.Scatter(ownSums.Slice(column * n, n), order, results.Slice((first + column) * n, n));
            }
        }
    }

    public override void Dispose()
    {
        resources.ForEach(resource => resource.Dispose());
        resources.Clear();
        groups.Clear();
    }

    private void AddGroups(ReadOnlySpan<double> loads, Span<double> sums, double tolerance, Span<double> errors)
    {
        sums.Clear();
        errors.Clear();
        for (int group = 0; group < groups.Count; group++)
        {
            monitor.Report(SolverStage.Apply, (double)group / groups.Count);
            groups[group].Add(loads, sums, tolerance * ShareOf(group), errors);
        }

        GC.KeepAlive(this);
    }

    // The first group has the smallest shifts and most of the error, so it gets most of the tolerance.
    private double ShareOf(int group)
    {
        if (groups.Count == 1)
        {
            return 1;
        }

        return group == 0 ? FirstShare : (1 - FirstShare) / (groups.Count - 1);
    }
}
