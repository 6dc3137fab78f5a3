using Bura.Formats.Input;
using Bura.Sparse;

namespace Bura.Formats.Arrays;

/// <summary>A named matrix or vector from a binary file: dense in either order, or a list of entries.</summary>
internal sealed record StoredArray(string Name, long Rows, long Columns, StoredNumbers Values)
{
    // A row, a column and a value.
    private const double BytesForEntry = (2 * sizeof(int)) + sizeof(double);

    /// <summary>The row and column of each value of a sparse array, already checked; null for a dense one.</summary>
    public (int[] Rows, int[] Columns)? Entries { get; init; }

    public bool IsRowByRow { get; init; }

    /// <summary>Why it cannot be used, as in "is complex"; or null.</summary>
    public string? Flaw { get; init; }

    /// <summary>The relative rounding of its type, by which two mirrored entries may differ.</summary>
    public double Rounding { get; init; }

    public bool IsVector => Flaw is null && Math.Min(Rows, Columns) == 1;

    public bool IsSquare => Flaw is null && Rows == Columns && Rows > 0;

    public static StoredArray Unusable(string name, string flaw) =>
        new(name, 0, 0, StoredNumbers.Empty) { Flaw = flaw };

    /// <summary>Makes a sparse array of indices that count from 0, and checks them.</summary>
    public static StoredArray Sparse(
        SourceFile file, string name, (long Rows, long Columns) shape, int[] rows, int[] columns, StoredNumbers values)
    {
        if (Math.Max(shape.Rows, shape.Columns) > SymmetricMatrix.MaxSize)
        {
            return Unusable(name, "has more than 250 million rows or columns");
        }

        bool AreSound(int[] indices, long limit) =>
            indices.Length == values.Length && Array.TrueForAll(indices, index => index >= 0 && index < limit);
        if (!AreSound(rows, shape.Rows) || !AreSound(columns, shape.Columns))
        {
            throw DamagedIndices(file, name);
        }

        return new(name, shape.Rows, shape.Columns, values) { Entries = (rows, columns) };
    }

    /// <summary>Stored indices, counted from 0. What is no index becomes −1, which fails the later check.</summary>
    public static int[] Indices(SourceFile file, StoredNumbers stored, int first = 0)
    {
        file.Allow((double)stored.Length * Math.Max(0, sizeof(int) - stored.Size));
        var indices = new int[stored.Length];
        for (int i = 0; i < indices.Length; i++)
        {
            double index = stored[i] - first;
            indices[i] = BinaryNumbers.IsIndex(index, int.MaxValue) ? (int)index : -1;
        }

        return indices;
    }

    /// <summary>The row of each entry of compressed rows, or the column of each entry of compressed columns.</summary>
    public static int[] Expand(SourceFile file, string name, StoredNumbers starts, long lines, int mostEntries)
    {
        if (starts.Length != lines + 1 || starts[0] != 0 || !BinaryNumbers.IsIndex(starts[^1], mostEntries + 1.0))
        {
            throw DamagedIndices(file, name);
        }

        var lineOfEntry = new int[(int)starts[^1]];
        for (int line = 0, start = 0; line < lines; line++)
        {
            double count = starts[line + 1] - start;
            if (!BinaryNumbers.IsIndex(count, lineOfEntry.Length - start + 1.0))
            {
                throw DamagedIndices(file, name);
            }

            lineOfEntry.AsSpan(start, (int)count).Fill(line);
            start += (int)count;
        }

        return lineOfEntry;
    }

    public double[] ToVector(SourceFile file)
    {
        double[] vector = file.WithinMemory(() => Entries is null ? Values.ToArray(file) : Scatter(file));
        int bad = Array.FindIndex(vector, value => !double.IsFinite(value));
        return bad < 0 ? vector : throw InvalidInputException.Because(
            InputFault.NotFinite, $"{file.Name}: value {bad}, counted from 0, is {vector[bad]}. Give finite numbers.");
    }

    public SymmetricMatrix ToMatrix(SourceFile file, int firstIndex) => file.WithinMemory(() =>
    {
        // Even an empty row takes memory, which a few bytes of a file could ask for.
        const double BytesForRow = 32;
        file.Allow(BytesForRow * Math.Max(0, Rows - Values.Length));
        StoredArray sparse = Entries is null ? WithoutZeros(file, PlaceInDense) : this;
        var (rows, columns) = sparse.Entries!.Value;
        var origin = new MatrixOrigin(file.Name, firstIndex);
        return MatrixAssembly.FromEntries(
            (int)Rows, rows, columns, sparse.Values.ToArray(file), StoredTriangles.Both, origin, Rounding);
    });

    /// <summary>The values that are not zero, as entries. They count as unpacked before they take memory.</summary>
    /// <param name="file">The file that holds them.</param>
    /// <param name="placeOf">The row and column of a value, or null if it is only padding.</param>
    public StoredArray WithoutZeros(SourceFile file, Func<int, (long Row, long Column)?> placeOf)
    {
        int count = 0;
        for (int i = 0; i < Values.Length; i++)
        {
            if (Values[i] != 0)
            {
                file.Allow(BytesForEntry);
                count++;
            }
        }

        int[] rows = new int[count], columns = new int[count];
        var values = new double[count];
        count = 0;
        for (int i = 0; i < Values.Length; i++)
        {
            if (Values[i] != 0 && placeOf(i) is var (row, column))
            {
                rows[count] = (int)Math.Clamp(row, -1, int.MaxValue);
                columns[count] = (int)Math.Clamp(column, -1, int.MaxValue);
                values[count++] = Values[i];
            }
        }

        Array.Resize(ref rows, count);
        Array.Resize(ref columns, count);
        StoredArray sparse = Sparse(file, Name, (Rows, Columns), rows, columns, new StoredNumbers(values)[..count]);
        return sparse with { Rounding = Rounding };
    }

    public override string ToString() => FormattableString.Invariant(
        $"{UserText.Quote(Name)} {Flaw ?? FormattableString.Invariant($"is {Rows} by {Columns}")}");

    private static InvalidInputException DamagedIndices(SourceFile file, string name) =>
        file.Damaged($"in the indices of {UserText.Quote(name)}");

    private (long Row, long Column)? PlaceInDense(int i) =>
        IsRowByRow ? (i / Columns, i % Columns) : (i % Rows, i / Rows);

    private double[] Scatter(SourceFile file)
    {
        var (rows, columns) = Entries!.Value;
        var vector = new double[file.Allow(8.0 * Rows * Columns) / 8];
        for (int i = 0; i < Values.Length; i++)
        {
            vector[rows[i] + columns[i]] += Values[i];
        }

        return vector;
    }
}
