namespace Bura.Discretization.Elements;

/// <summary>
/// The connected parts of a problem that nothing holds down: no fixed value, absorption or Robin condition. The
/// constants on each are in the null space.
/// </summary>
internal sealed class FloatingParts
{
    private const int Anchored = -1;

    private readonly int[] partOf;

    public FloatingParts(SymmetricMatrix stiffness, bool[] isAnchored)
    {
        partOf = new int[stiffness.Size];
        int[] roots = FindRoots(stiffness);
        for (int row = 0; row < roots.Length; row++)
        {
            partOf[roots[row]] = isAnchored[row] ? Anchored : partOf[roots[row]];
        }

        // A root is the first row of its part.
        for (int row = 0; row < roots.Length; row++)
        {
            bool startsPart = roots[row] == row && partOf[row] != Anchored;
            partOf[row] = startsPart ? Count++ : partOf[roots[row]];
        }
    }

    public int Count { get; }

    /// <summary>Which rows lie in anchored parts, if there are parts of both kinds; or else null.</summary>
    public bool[]? AnchoredAmongFloating() =>
        Count > 0 && partOf.Contains(Anchored) ? Array.ConvertAll(partOf, part => part == Anchored) : null;

    /// <summary>The nodal values of a load's mean on each floating part. Elsewhere they are 0.</summary>
    public double[] MeanOf(ReadOnlySpan<double> load, ReadOnlySpan<double> masses)
    {
        double[] loadOfPart = new double[Count], massOfPart = new double[Count], mean = new double[load.Length];
        for (int row = 0; row < load.Length; row++)
        {
            if (partOf[row] != Anchored)
            {
                loadOfPart[partOf[row]] += load[row];
                massOfPart[partOf[row]] += masses[row];
            }
        }

        for (int row = 0; row < load.Length; row++)
        {
            int part = partOf[row];
            mean[row] = part == Anchored ? 0 : loadOfPart[part] / massOfPart[part];
        }

        return mean;
    }

    // Union and find, with the paths halved as they are walked.
    private static int[] FindRoots(SymmetricMatrix matrix)
    {
        int[] parents = [.. Enumerable.Range(0, matrix.Size)];
        ReadOnlySpan<int> starts = matrix.RowStarts, columns = matrix.Columns;
        for (int row = 0; row < parents.Length; row++)
        {
            for (int entry = starts[row]; columns[entry] < row; entry++)
            {
                int mine = Root(parents, row), theirs = Root(parents, columns[entry]);
                parents[Math.Max(mine, theirs)] = Math.Min(mine, theirs);
            }
        }

        for (int row = 0; row < parents.Length; row++)
        {
            parents[row] = parents[parents[row]];
        }

        return parents;
    }

    private static int Root(int[] parents, int row)
    {
        while (parents[row] != row)
        {
            row = parents[row] = parents[parents[row]];
        }

        return row;
    }
}
