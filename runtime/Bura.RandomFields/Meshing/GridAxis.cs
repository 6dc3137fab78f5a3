namespace Bura.RandomFields.Meshing;

/// <summary>One coordinate of the data, and the lines of a mesh across it.</summary>
internal sealed class GridAxis
{
    // Pixels' coordinates are printed with a few digits. So far off a lattice, as a share of its step, they are on it.
    private const double LatticeSlack = 0.05;

    // Only rounding tells apart values that are closer than this share of the extent.
    private const double SameValue = 1e-7;

    private readonly double anchor;
    private readonly double[] values;

    /// <param name="observed">The data's coordinates, which may lie on a lattice.</param>
    /// <param name="covered">Other coordinates that the fine part must reach.</param>
    public GridAxis(IEnumerable<double> observed, IEnumerable<double> covered)
    {
        double[] sorted = [.. observed];
        Array.Sort(sorted);
        anchor = sorted[0];
        (Low, High) = (covered.Append(anchor).Min(), covered.Append(sorted[^1]).Max());
        LatticeStep = FindLattice(sorted);
        values = [.. covered, .. sorted];
    }

    public double Low { get; }

    public double High { get; }

    public double Extent => High - Low;

    /// <summary>The step of a lattice on which all the data lie, if there is one.</summary>
    public double? LatticeStep { get; }

    /// <summary>The length of a unit of this coordinate. It is less than 1 for a longitude.</summary>
    public double Scale { get; init; } = 1;

    /// <summary>No line lies beyond ± this.</summary>
    public double Bound { get; init; } = double.PositiveInfinity;

    /// <summary>The widest gap between lines in the margin.</summary>
    public double WidestGap { get; init; } = double.PositiveInfinity;

    /// <summary>Even lines over the data, and beyond them gaps that grow until they have crossed the margin.</summary>
    public double[] Lines(double step, bool isLattice, double margin, double growth)
    {
        int first = (int)Math.Floor(((Low - anchor) / step) + LatticeSlack);
        int last = (int)Math.Ceiling(((High - anchor) / step) - LatticeSlack);
        double[] even = [.. Enumerable.Range(first, last - first + 1).Select(i => anchor + (i * step))];

        // Pixels that lie exactly on vertices link none of them, which halves the work.
        foreach (double value in isLattice ? values : [])
        {
            double place = (value - anchor) / step, nearest = Math.Round(place);
            if (Math.Abs(place - nearest) < LatticeSlack)
            {
                even[(int)nearest - first] = value;
            }
        }

        return [.. Outwards(even[0], -1).Reverse(), .. even, .. Outwards(even[^1], 1)];

        // The first gap is an even one, so that the outermost data have the same surroundings as the others.
        IEnumerable<double> Outwards(double edge, int sign)
        {
            double gap = step, reached = 0;
            while (reached < margin && Math.Abs(edge + (sign * (reached + gap))) <= Bound)
            {
                reached += gap;
                yield return edge + (sign * reached);
                gap = Math.Max(step, Math.Min(growth * gap, WidestGap));
            }
        }
    }

    private static double? FindLattice(double[] sorted)
    {
        double extent = sorted[^1] - sorted[0];
        double[] gaps = [.. sorted.Skip(1).Zip(sorted, (next, x) => next - x).Where(gap => gap > SameValue * extent)];
        if (gaps.Length == 0)
        {
            return null;
        }

        double least = gaps.Min(), step = extent / gaps.Sum(gap => Math.Round(gap / least));
        bool IsOnLattice(double x) => Math.Abs(Math.IEEERemainder(x - sorted[0], step)) <= LatticeSlack * step;
        return sorted.All(IsOnLattice) ? step : null;
    }
}
