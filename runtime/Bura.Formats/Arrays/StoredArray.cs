using Bura.Formats.Input;
using Bura.Sparse;

namespace Bura.Formats.Arrays;

/// <summary>A named matrix or vector from a binary file: dense in either order, or a list of entries.</summary>
internal sealed record StoredArray(string Name, long Rows, long Columns, double[] Values)
{
    /// <summary>The row and column of each value of a sparse array, already checked; null for a dense one.</summary>
    public (int[] Rows, int[] Columns)? Entries { get; init; }

    public bool IsRowByRow { get; init; }

    /// <summary>Why it cannot be used, as in "is complex"; or null.</summary>
    public string? Flaw { get; init; }

    /// <summary>The relative rounding of its type, by which two mirrored entries may differ.</summary>
    public double Rounding { get; init; }

    public bool IsVector => Flaw is null && Math.Min(Rows, Columns) == 1;

    public bool IsSquare => Flaw is null && Rows == Columns && Rows > 0;

    public static StoredArray Unusable(string name, string flaw) => new(name, 0, 0, []) { Flaw = flaw };

    /// <summary>Makes a sparse array of indices that count from 0, and checks them.</summary>
    public static StoredArray Sparse(
        SourceFile file, string name, (long Rows, long Columns) shape, double[] rows, double[] columns, double[] values)
    {
        int[] Checked(double[] indices, long limit) => indices.Length == values.Length
            ? Array.ConvertAll(indices, index => BinaryNumbers.IsIndex(index, limit) ? (int)index : throw Damaged())
            : throw Damaged();
        InvalidInputException Damaged() => file.Damaged($"in the indices of {UserText.Quote(name)}");
        if (Math.Max(shape.Rows, shape.Columns) > SymmetricMatrix.MaxSize)
        {
            return Unusable(name, "has more than 250 million rows or columns");
        }

        return new(name, shape.Rows, shape.Columns, values)
        {
            Entries = (Checked(rows, shape.Rows), Checked(columns, shape.Columns)),
        };
    }

    /// <summary>The row of each entry of compressed rows, or the column of each entry of compressed columns.</summary>
    public static double[] Expand(SourceFile file, string name, double[] starts, long lines, int mostEntries)
    {
        var lineOfEntry = new List<double>();
        bool isSound = starts.Length == lines + 1 && starts is [0, ..];
        for (int line = 0; isSound && line < lines; line++)
        {
            double count = starts[line + 1] - starts[line];
            isSound = BinaryNumbers.IsIndex(count, mostEntries - lineOfEntry.Count + 1);
            lineOfEntry.AddRange(Enumerable.Repeat((double)line, isSound ? (int)count : 0));
        }

        return isSound ? [.. lineOfEntry] : throw file.Damaged($"in the indices of {UserText.Quote(name)}");
    }

    public double[] ToVector(SourceFile file)
    {
        double[] vector = Values;
        if (Entries is var (rows, columns))
        {
            vector = new double[file.Allow(8.0 * Rows * Columns) / 8];
            for (int i = 0; i < Values.Length; i++)
            {
                vector[rows[i] + columns[i]] += Values[i];
            }
        }

        int bad = Array.FindIndex(vector, value => !double.IsFinite(value));
        return bad < 0 ? vector : throw InvalidInputException.Because(
            InputFault.NotFinite, $"{file.Name}: value {bad}, counted from 0, is {vector[bad]}. Give finite numbers.");
    }

    public SymmetricMatrix ToMatrix(SourceFile file, int firstIndex)
    {
        // Even an empty row takes memory, which a few bytes of a file could ask for.
        const double BytesForRow = 32;
        file.Allow(BytesForRow * Math.Max(0, Rows - Values.Length));
        int[] kept = Entries is null ? [.. Enumerable.Range(0, Values.Length).Where(i => Values[i] != 0)] : [];
        int[] slow = Array.ConvertAll(kept, i => (int)(i / Rows)), fast = Array.ConvertAll(kept, i => (int)(i % Rows));
        var (rows, columns) = Entries ?? (IsRowByRow ? (slow, fast) : (fast, slow));
        double[] values = Entries is null ? Array.ConvertAll(kept, i => Values[i]) : Values;
        var origin = new MatrixOrigin(file.Name, firstIndex);
        return MatrixAssembly.FromEntries((int)Rows, rows, columns, values, StoredTriangles.Both, origin, Rounding);
    }

    public override string ToString() => FormattableString.Invariant(
        $"{UserText.Quote(Name)} {Flaw ?? FormattableString.Invariant($"is {Rows} by {Columns}")}");
}
