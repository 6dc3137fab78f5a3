namespace Bura;

/// <summary>Turns a user's entries into checked compressed rows. Every index that reaches a kernel has passed through here.</summary>
internal static class MatrixAssembly
{
    // Relative to √(aᵢᵢ aⱼⱼ): passes the rounding of assembly and of twelve printed digits, and no real asymmetry.
    private const double SymmetryTolerance = 1e-11;

    public static void CheckSize(int size)
    {
        if (size is < 1 or > SymmetricMatrix.MaxSize)
        {
            throw InvalidInputException.Because($"A matrix needs from 1 to {SymmetricMatrix.MaxSize} rows, not {size}.");
        }
    }

    public static void CheckPosition(int size, int row, int column)
    {
        if ((uint)row >= (uint)size || (uint)column >= (uint)size)
        {
            throw InvalidInputException.Because($"Entry ({row}, {column}) lies outside a matrix of {size} rows. Count rows and columns from 0.");
        }
    }

    public static int[] ExpandRows(ReadOnlySpan<int> rowStarts, int entryCount)
    {
        CheckSize(rowStarts.Length - 1);
        if (rowStarts[0] != 0 || rowStarts[^1] != entryCount)
        {
            throw InvalidInputException.Because($"The row starts run from {rowStarts[0]} to {rowStarts[^1]}. They must run from 0 to the number of entries, {entryCount}.");
        }

        var rows = new int[entryCount];
        for (int row = 0; row < rowStarts.Length - 1; row++)
        {
            if (rowStarts[row + 1] < rowStarts[row] || rowStarts[row + 1] > entryCount)
            {
                throw InvalidInputException.Because($"Row {row} runs from entry {rowStarts[row]} to {rowStarts[row + 1]}. Row starts must ascend to {entryCount}.");
            }

            rows.AsSpan(rowStarts[row]..rowStarts[row + 1]).Fill(row);
        }

        return rows;
    }

    public static SymmetricMatrix FromEntries(
        int size, ReadOnlySpan<int> rows, ReadOnlySpan<int> columns, ReadOnlySpan<double> values, StoredTriangles stored, MatrixOrigin origin)
    {
        CheckSize(size);
        if (rows.Length != values.Length || columns.Length != values.Length)
        {
            throw InvalidInputException.Because($"There are {rows.Length} rows, {columns.Length} columns and {values.Length} values. Give one of each for every entry.");
        }

        var triangle = new FoldedTriangle(size, rows, columns, values, origin);
        triangle.Reconcile(stored, SymmetryTolerance);
        return triangle.Unfold();
    }
}
