namespace Bura.Hypre.Rows;

/// <summary>
/// Checked rows: columns in range and ascending, values finite, the diagonal present. Only these reach hypre.
/// </summary>
internal sealed class LocalRows
{
    private int count;

    private LocalRows(Partition partition, long capacity)
    {
        if (capacity > Array.MaxLength)
        {
            throw InvalidInputException.Because(
                InputFault.WrongSize, $"{capacity} entries are too many for one rank. Use more ranks.");
        }

        Partition = partition;
        Starts = new int[partition.Count + 1];
        Columns = new int[capacity];
        Values = new double[capacity];
    }

    public Partition Partition { get; }

    public int[] Starts { get; }

    public int[] Columns { get; }

    public double[] Values { get; }

    public static LocalRows Identity(Partition partition)
    {
        var identity = new LocalRows(partition, partition.Count);
        for (int row = 0; row < partition.Count; row++)
        {
            identity.Append(row, partition.First + row, 1);
            identity.Starts[row + 1] = identity.count;
        }

        return identity;
    }

    public static LocalRows Check(RowBlock block, Partition partition, string role)
    {
        CheckShape(block, partition, role);
        var rows = new LocalRows(partition, (long)block.Values.Length + partition.Count);
        for (int row = 0; row < partition.Count; row++)
        {
            // The row is copied to where it will lie, with a zero for its diagonal, and is then summed in place.
            Range given = block.RowStarts[row]..block.RowStarts[row + 1];
            int length = block.Columns[given].Length + 1;
            Span<int> columns = rows.Columns.AsSpan(rows.count, length);
            Span<double> values = rows.Values.AsSpan(rows.count, length);
            block.Columns[given].CopyTo(columns);
            block.Values[given].CopyTo(values);
            (columns[^1], values[^1]) = (partition.First + row, 0);
            columns.Sort(values);
            for (int p = 0; p < length; p++)
            {
                rows.Append(row, columns[p], values[p]);
                CheckEntry(partition.First + row, columns[p], rows.Values[rows.count - 1], partition.Total, role);
            }

            rows.Starts[row + 1] = rows.count;
        }

        return rows;
    }

    /// <summary>The place of an entry in a local row, or a negative number.</summary>
    public int Find(int row, int column) =>
        Array.BinarySearch(Columns, Starts[row], Starts[row + 1] - Starts[row], column);

    public double[] Diagonal() =>
        [.. Enumerable.Range(0, Partition.Count).Select(row => Values[Find(row, Partition.First + row)])];

    /// <summary>These rows plus a multiple of others, whose pattern may differ.</summary>
    public LocalRows Plus(double factor, LocalRows other)
    {
        // The two diagonals always coincide.
        var sum = new LocalRows(Partition, (long)count + other.count - Partition.Count);
        for (int row = 0; row < Partition.Count; row++)
        {
            int p = Starts[row], q = other.Starts[row];
            while (p < Starts[row + 1] || q < other.Starts[row + 1])
            {
                if (q == other.Starts[row + 1] || (p < Starts[row + 1] && Columns[p] <= other.Columns[q]))
                {
                    sum.Append(row, Columns[p], Values[p++]);
                }
                else
                {
                    sum.Append(row, other.Columns[q], factor * other.Values[q++]);
                }
            }

            sum.Starts[row + 1] = sum.count;
        }

        return sum;
    }

    private static void CheckShape(RowBlock block, Partition partition, string role)
    {
        ReadOnlySpan<int> starts = block.RowStarts;
        if (block.RowCount != partition.Count)
        {
            throw InvalidInputException.Because(
                InputFault.WrongSize,
                $"The {role} has {block.RowCount} rows here, but the stiffness matrix has {partition.Count}.",
                "Give a rank the same rows of both.");
        }

        int columns = block.Columns.Length, values = block.Values.Length;
        if (starts[0] != 0 || starts[^1] != columns || starts[^1] != values)
        {
            FormattableString range = $"from {starts[0]} to {starts[^1]}";
            throw InvalidInputException.Because(
                InputFault.WrongSize,
                $"The {role}'s row starts run {range}, with {columns} columns and {values} values.",
                "They must run from 0 to the number of both.");
        }

        for (int row = 0; row < partition.Count; row++)
        {
            if (starts[row + 1] < starts[row])
            {
                throw InvalidInputException.Because(
                    InputFault.BadIndex,
                    $"Row {partition.First + row} of the {role} runs from entry {starts[row]} to {starts[row + 1]}.",
                    "Row starts must ascend.");
            }
        }
    }

    private static void CheckEntry(int row, int column, double value, int size, string role)
    {
        if ((uint)column >= (uint)size)
        {
            throw InvalidInputException.Because(
                InputFault.BadIndex,
                $"Entry ({row}, {column}) lies outside the {role}, whose blocks have {size} rows in all.",
                "Count columns over the whole matrix, from 0.");
        }

        if (!double.IsFinite(value))
        {
            throw InvalidInputException.Because(
                InputFault.NotFinite, $"The {role} holds {value} at ({row}, {column}). Every entry must be finite.");
        }
    }

    private void Append(int row, int column, double value)
    {
        if (count > Starts[row] && Columns[count - 1] == column)
        {
            Values[count - 1] += value;
        }
        else
        {
            Columns[count] = column;
            Values[count++] = value;
        }
    }
}
