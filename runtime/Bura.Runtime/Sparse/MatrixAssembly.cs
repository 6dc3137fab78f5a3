using System.Runtime.CompilerServices;
using Bura.Memory;

namespace Bura.Sparse;

/// <summary>
/// Turns a user's entries into checked compressed rows. Every index that reaches a kernel has passed through here.
/// </summary>
internal static class MatrixAssembly
{
    // Relative to √(aᵢᵢ aⱼⱼ): passes the rounding of assembly and of twelve printed digits, and no real asymmetry.
    private const double SymmetryTolerance = 1e-11;

    public static void CheckSize(int size)
    {
        if (size is < 1 or > SymmetricMatrix.MaxSize)
        {
            throw InvalidInputException.Because(
                InputFault.WrongSize, $"A matrix needs from 1 to {SymmetricMatrix.MaxSize} rows, not {size}.");
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void CheckPosition(int size, int row, int column)
    {
        if ((uint)row >= (uint)size || (uint)column >= (uint)size)
        {
            throw Outside(size, row, column);
        }
    }

    public static int[] ExpandRows(ReadOnlySpan<int> rowStarts, int entryCount)
    {
        CheckSize(Math.Max(rowStarts.Length - 1, 0));
        if (rowStarts[0] != 0 || rowStarts[^1] != entryCount)
        {
            throw InvalidInputException.Because(
                InputFault.WrongSize,
                $"The row starts run from {rowStarts[0]} to {rowStarts[^1]}.",
                FormattableString.Invariant($"They must run from 0 to the number of entries, {entryCount}."));
        }

        var rows = HugePages.Zeroed<int>(entryCount);
        for (int row = 0; row < rowStarts.Length - 1; row++)
        {
            int start = rowStarts[row], end = rowStarts[row + 1];
            if (end < start || end > entryCount)
            {
                throw InvalidInputException.Because(
                    InputFault.BadIndex,
                    $"Row {row} runs from entry {start} to {end}. Row starts must ascend to {entryCount}.");
            }

            rows.AsSpan(start..end).Fill(row);
        }

        return rows;
    }

    // printedRounding is the relative rounding of values that were read from text, by which two mirrored ones may
    // differ too.
    public static SymmetricMatrix FromEntries(
        int size,
        ReadOnlySpan<int> rows,
        ReadOnlySpan<int> columns,
        ReadOnlySpan<double> values,
        StoredTriangles stored,
        MatrixOrigin origin,
        double printedRounding = 0)
    {
        CheckSize(size);
        if (rows.Length != values.Length || columns.Length != values.Length)
        {
            throw InvalidInputException.Because(
                InputFault.WrongSize,
                $"There are {rows.Length} rows, {columns.Length} columns and {values.Length} values.",
                "Give one of each for every entry.");
        }

        if (stored is not (StoredTriangles.Both or StoredTriangles.One))
        {
            throw InvalidInputException.Because(
                InputFault.BadSetting, $"{(int)stored} is not a value of StoredTriangles. Give Both or One.");
        }

        var triangle = new FoldedTriangle(size, rows, columns, values, origin);
        triangle.Reconcile(stored, SymmetryTolerance, printedRounding);
        return triangle.Unfold();
    }

    private static InvalidInputException Outside(int size, int row, int column) => InvalidInputException.Because(
        InputFault.BadIndex,
        $"Entry ({row}, {column}) lies outside a matrix of {size} rows. Count rows and columns from 0.");
}
