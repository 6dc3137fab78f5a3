using System.Runtime.CompilerServices;
using Bura.Memory;

namespace Bura.Sparse;

/// <summary>A user's entries folded into the strict lower triangle, keeping apart what each triangle gave.</summary>
internal sealed class FoldedTriangle
{
    private const int LongestInsertionSort = 32;

    private readonly int size;
    private readonly MatrixOrigin origin;
    private readonly double[] diagonal;
    private readonly bool hasBothTriangles;
    private readonly int[] starts;

    // Twice the column, plus one for an entry that was given above the diagonal. After Reconcile, the column.
    private readonly int[] keys;
    private readonly double[] values;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public FoldedTriangle(
        int size, ReadOnlySpan<int> rows, ReadOnlySpan<int> columns, ReadOnlySpan<double> entries, MatrixOrigin origin)
    {
        this.size = size;
        this.origin = origin;
        diagonal = HugePages.Zeroed<double>(size);
        starts = HugePages.Zeroed<int>(size + 2);
        for (int e = 0; e < entries.Length; e++)
        {
            MatrixAssembly.CheckPosition(size, rows[e], columns[e]);
            CheckFinite(entries[e], rows[e], columns[e]);
            starts[Math.Max(rows[e], columns[e]) + 2] += rows[e] == columns[e] ? 0 : 1;
        }

        Graph.AddUpLengths(starts);
        keys = HugePages.Zeroed<int>(starts[size + 1]);
        values = HugePages.Zeroed<double>(keys.Length);
        bool hasBelow = false, hasAbove = false;
        for (int e = 0; e < entries.Length; e++)
        {
            int row = rows[e], column = columns[e];
            if (row == column)
            {
                diagonal[row] += entries[e];
                continue;
            }

            int p = starts[Math.Max(row, column) + 1]++;
            keys[p] = row > column ? 2 * column : (2 * row) + 1;
            values[p] = entries[e];
            hasBelow |= row > column;
            hasAbove |= row < column;
        }

        hasBothTriangles = hasBelow && hasAbove;
    }

    private string Subject => origin.Describe("matrix");

    /// <summary>Sums repeats and merges the two triangles. Entries that come to zero are dropped.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Reconcile(StoredTriangles stored, double tolerance, double printedRounding)
    {
        int kept = 0;
        for (int row = 0; row < size; row++)
        {
            int p = starts[row], end = starts[row + 1];
            starts[row] = kept;
            CheckFinite(diagonal[row], row, row);
            SortRow(p, end);
            while (p < end)
            {
                int column = keys[p] / 2;
                double below = SumRun(ref p, end, 2 * column), above = SumRun(ref p, end, (2 * column) + 1);
                CheckFinite(below, row, column);
                CheckFinite(above, column, row);
                double value = stored == StoredTriangles.One
                    ? Single(below, above, row, column)
                    : Mean(below, above, row, column, tolerance, printedRounding);
                if (value != 0)
                {
                    keys[kept] = column;
                    values[kept++] = value;
                }
            }
        }

        starts[size] = kept;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public SymmetricMatrix Unfold()
    {
        long count = size + (2L * starts[size]);
        if (count > SymmetricMatrix.MaxEntryCount)
        {
            throw InvalidInputException.Because(
                InputFault.WrongSize,
                $"{Subject} has {count} entries, above the limit of {SymmetricMatrix.MaxEntryCount}.",
                "Use a callback or Bura.Hypre.");
        }

        var rowStarts = HugePages.Zeroed<int>(size + 1);
        foreach (int column in keys.AsSpan(0, starts[size]))
        {
            rowStarts[column + 1]++;
        }

        for (int row = 0; row < size; row++)
        {
            rowStarts[row + 1] += rowStarts[row] + (starts[row + 1] - starts[row]) + 1;
        }

        var columns = HugePages.Uninitialized<int>((int)count);
        var entries = HugePages.Uninitialized<double>((int)count);
        var next = HugePages.Zeroed<int>(size);
        for (int row = 0; row < size; row++)
        {
            int q = rowStarts[row];
            for (int p = starts[row]; p < starts[row + 1]; p++, q++)
            {
                PrefetchMirrors(p, next, columns, entries);
                int mirror = next[keys[p]]++;
                (columns[q], columns[mirror]) = (keys[p], row);
                entries[q] = entries[mirror] = values[p];
            }

            columns[q] = row;
            entries[q] = diagonal[row];
            next[row] = q + 1;
        }

        return new SymmetricMatrix(rowStarts, columns, entries, origin);
    }

    // In a mesher's order each mirror image is a wait for memory, unless it is asked for early.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void PrefetchMirrors(int p, int[] next, int[] columns, double[] entries)
    {
        const int Ahead = 8;
        if (p < starts[size] - (2 * Ahead))
        {
            Simd.Prefetch(next, keys[p + (2 * Ahead)]);
            Simd.Prefetch(columns, next[keys[p + Ahead]]);
            Simd.Prefetch(entries, next[keys[p + Ahead]]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SortRow(int start, int end)
    {
        // Most rows are short and nearly sorted, where the general sort costs more to enter than this does to run.
        if (end - start > LongestInsertionSort)
        {
            keys.AsSpan(start..end).Sort(values.AsSpan(start..end));
            return;
        }

        for (int p = start + 1; p < end; p++)
        {
            (int key, double value, int q) = (keys[p], values[p], p);
            for (; q > start && keys[q - 1] > key; q--)
            {
                (keys[q], values[q]) = (keys[q - 1], values[q - 1]);
            }

            (keys[q], values[q]) = (key, value);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double SumRun(ref int p, int end, int key)
    {
        double sum = 0;
        while (p < end && keys[p] == key)
        {
            sum += values[p++];
        }

        return sum;
    }

    // A pair given in both triangles could mean the sum or either one, so it is refused rather than guessed.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Single(double below, double above, int row, int column) =>
        below == 0 || above == 0 ? below + above : throw ListedTwice(row, column);

    private InvalidInputException ListedTwice(int row, int column)
    {
        string pair = $"{origin.Entry(row, column)} and {origin.Entry(column, row)}";
        string declaration = origin.File is null ? "StoredTriangles.Both" : "general";
        return InvalidInputException.Because(
            InputFault.NotSymmetric,
            $"{Subject} is declared to hold one triangle, but has both {pair}.",
            $"List each pair once, or declare it {declaration}.");
    }

    private double Mean(double below, double above, int row, int column, double tolerance, double printedRounding)
    {
        if (below == above)
        {
            return below;
        }

        double diagonalScale = Math.Sqrt(Math.Abs(diagonal[row])) * Math.Sqrt(Math.Abs(diagonal[column]));
        double assemblyError = tolerance * Math.Max(Math.Abs(below), diagonalScale);
        double printingError = printedRounding * Math.Max(Math.Abs(below), Math.Abs(above));
        return Math.Abs(below - above) <= assemblyError + printingError
            ? (0.5 * below) + (0.5 * above)
            : throw NotSymmetric(below, above, row, column);
    }

    private InvalidInputException NotSymmetric(double below, double above, int row, int column)
    {
        string entry = origin.Entry(row, column), mirror = origin.Entry(column, row);
        string declaration = origin.File is null ? "StoredTriangles.One" : "symmetric";
        string cure = (below == 0 || above == 0) && hasBothTriangles
            ? $"If {origin.Row(below == 0 ? row : column)} and others like it stand for fixed values, remove those "
                + "rows and their columns, from the mass too."
            : $"If only one triangle is listed, declare it {declaration}.";
        return InvalidInputException.Because(
            InputFault.NotSymmetric, $"{Subject} is not symmetric: {entry} is {below} but {mirror} is {above}.", cure);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void CheckFinite(double value, int row, int column)
    {
        if (!double.IsFinite(value))
        {
            throw NotFinite(value, row, column);
        }
    }

    private InvalidInputException NotFinite(double value, int row, int column) => InvalidInputException.Because(
        InputFault.NotFinite, $"{Subject} holds {value} at {origin.Entry(row, column)}. Every entry must be finite.");
}
