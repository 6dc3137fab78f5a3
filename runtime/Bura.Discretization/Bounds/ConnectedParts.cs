using Bura.Discretization.Elements;

namespace Bura.Discretization.Bounds;

/// <summary>
/// The connected parts of a problem. One floats if nothing holds it down: no fixed value, absorption or Robin
/// condition. Its constants are then in the null space.
/// </summary>
internal sealed class ConnectedParts
{
    private readonly int[] partOf;
    private readonly List<bool> floats = [];

    public ConnectedParts(SymmetricMatrix stiffness, bool[] isAnchored)
    {
        // A root is the first row of its part.
        partOf = FindRoots(stiffness);
        for (int row = 0; row < partOf.Length; row++)
        {
            if (partOf[row] == row)
            {
                floats.Add(true);
            }

            partOf[row] = partOf[row] == row ? Count - 1 : partOf[partOf[row]];
            floats[partOf[row]] &= !isAnchored[row];
        }

        IsAnyFloating = floats.Contains(true);
    }

    public int Count => floats.Count;

    public bool IsAnyFloating { get; }

    public int PartOf(int row) => partOf[row];

    public bool Floats(int part) => floats[part];

    /// <summary>Which rows lie in anchored parts, if there are parts of both kinds; or else null.</summary>
    public bool[]? AnchoredAmongFloating() =>
        IsAnyFloating && floats.Contains(false) ? Array.ConvertAll(partOf, part => !floats[part]) : null;

    /// <summary>The sum over each part of a value for each row.</summary>
    public double[] Totals(ReadOnlySpan<double> values)
    {
        var totals = new Twofold[Count];
        for (int row = 0; row < values.Length; row++)
        {
            totals[partOf[row]] += new Twofold(values[row]);
        }

        return Array.ConvertAll(totals, total => total.Value);
    }

    /// <summary>The nodal values of a load's mean on each floating part. Elsewhere they are 0.</summary>
    public double[] MeanOf(ReadOnlySpan<double> load, ReadOnlySpan<double> masses)
    {
        double[] loadOfPart = Totals(load), massOfPart = Totals(masses);
        return Array.ConvertAll(partOf, part => floats[part] ? loadOfPart[part] / massOfPart[part] : 0);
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
