using Bura.Memory;
using Bura.Threading;
using Bura.Vectorization;

namespace Bura.Shifted;

/// <summary>Adds up the groups of a sum, which work on the rows in an order of their own.</summary>
internal sealed class GroupedSum : IBatchedSum
{
    private readonly int[]? order;
    private readonly WorkMonitor monitor;
    private readonly List<ILaneGroup> groups = [];
    private readonly List<IDisposable> resources = [];
    private readonly int batch;
    private readonly double[] orderedLoads, orderedSums;

    public GroupedSum(int size, int[]? order, int lanes, int batch, WorkMonitor monitor)
    {
        this.order = order;
        this.monitor = monitor;
        this.batch = batch;
        Scratch = Own(new LaneScratch(size, lanes, batch));
        orderedLoads = HugePages.Uninitialized<double>(order is null ? 0 : size * batch);
        orderedSums = HugePages.Uninitialized<double>(orderedLoads.Length);
    }

    public LaneScratch Scratch { get; }

    public TResource Own<TResource>(TResource resource)
        where TResource : IDisposable
    {
        resources.Add(resource);
        return resource;
    }

    public void Include(ILaneGroup group) => groups.Add(group);

    public void Apply(ReadOnlySpan<double> loads, Span<double> results, double tolerance, Span<double> errors)
    {
        if (order is null)
        {
            AddGroups(loads, results, tolerance, errors);
            return;
        }

        int n = order.Length;
        for (int first = 0; first < errors.Length; first += batch)
        {
            int count = Math.Min(batch, errors.Length - first);
            for (int column = 0; column < count; column++)
            {
                Vectors.Gather(loads.Slice((first + column) * n, n), order, orderedLoads.AsSpan(column * n, n));
            }

            AddGroups(orderedLoads.AsSpan(0, count * n), orderedSums.AsSpan(0, count * n), tolerance, errors.Slice(first, count));
            for (int column = 0; column < count; column++)
            {
                Vectors.Scatter(orderedSums.AsSpan(column * n, n), order, results.Slice((first + column) * n, n));
            }
        }
    }

    public void Dispose()
    {
        resources.ForEach(resource => resource.Dispose());
        resources.Clear();
        groups.Clear();
    }

    private void AddGroups(ReadOnlySpan<double> loads, Span<double> sums, double tolerance, Span<double> errors)
    {
        sums.Clear();
        errors.Clear();
        for (int g = 0; g < groups.Count; g++)
        {
            // The first group has the smallest shifts, and most of the error: it gets half the tolerance.
            monitor.Report(SolverStage.Apply, (double)g / groups.Count);
            groups[g].Add(loads, sums, groups.Count == 1 ? tolerance : tolerance / (g == 0 ? 2 : 2 * (groups.Count - 1)), errors);
        }

        GC.KeepAlive(this);
    }
}
