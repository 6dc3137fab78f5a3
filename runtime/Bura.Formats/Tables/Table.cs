using Bura.Files;
using Bura.Formats.Input;
using Bura.Formats.Tables;

namespace Bura.Formats;

/// <summary>
/// A table of text as people save it: separated by commas, semicolons, tabs or blanks, with or without a heading and
/// an index column, perhaps with decimal commas, perhaps compressed with gzip. Immutable.
/// </summary>
public sealed class Table
{
    private readonly SourceFile file;
    private readonly Cells cells;
    private readonly TableLayout layout;

    /// <param name="file">The file.</param>
    /// <param name="asked">The columns that will be read. Then no other has a say in where the heading is.</param>
    internal Table(SourceFile file, params string[] asked)
    {
        this.file = file;
        layout = TableText.Read(file, asked);
        cells = layout.Cells;
    }

    /// <summary>The heading of each column; empty for one without. The columns are also known as 1, 2, ….</summary>
    public IReadOnlyList<string> Names => layout.Names;

    /// <summary>The number of rows below the heading.</summary>
    public int RowCount => layout.Rows.Count;

    /// <summary>Names the lines that look like rows but were left out, and those that were read in doubt.</summary>
    public IReadOnlyList<ResultWarning> Warnings => layout.Warnings;

    internal ResultWarning? DroppedRow => layout.DroppedRow;

    /// <summary>Reads a table.</summary>
    /// <exception cref="InvalidInputException">The file is missing, damaged or ambiguous.</exception>
    public static Table Read(string path) => new(SourceFile.Read(path));

    /// <summary>Reads a table in which only some columns matter. No other has a say in where the heading is.</summary>
    /// <param name="path">The file.</param>
    /// <param name="columns">Names, or numbers from 1. One that the table lacks is ignored.</param>
    /// <exception cref="InvalidInputException">The file is missing, damaged or ambiguous.</exception>
    public static Table Read(string path, IEnumerable<string> columns)
    {
        ArgumentNullException.ThrowIfNull(columns);
        return new(SourceFile.Read(path), [.. columns]);
    }

    /// <summary>Writes columns of numbers as CSV, with NaN as an empty cell. A failure leaves an old file.</summary>
    /// <exception cref="InvalidInputException">The lengths differ, or the file cannot be written.</exception>
    public static void Write(string path, params (string Name, double[] Values)[] columns)
    {
        int rows = columns is [var first, ..] ? first.Values.Length : 0;
        Columns.RequireLength(columns, rows, "row");
        FormatNames.Require(path, ".csv");
        OutputFile.Write(path, stream => new CsvWriter(stream, ',').Write([], rows, _ => [], columns));
    }

    /// <summary>Whether a column has this name, in any case of letters, or this number.</summary>
    public bool HasColumn(string name) => Matches(name).Length > 0;

    /// <summary>The numbers of a column, with NaN for a missing value such as NA or an empty cell.</summary>
    /// <exception cref="InvalidInputException">There is no such column, or a cell is not clearly a number.</exception>
    public double[] GetNumbers(string name) => NumbersOf(Find(name)).ToArray(() => layout.HasDecimalCommas);

    /// <summary>The line of the file, from 1, on which a row starts. Rows count from 0.</summary>
    public int GetLine(int row) => cells.LineOf(Checked(row));

    /// <summary>Writes rows again with more columns, keeping the table's separator and decimal mark.</summary>
    /// <param name="path">The file. A failure leaves an existing one as it was.</param>
    /// <param name="rows">The rows to write, counted from 0; null for all.</param>
    /// <param name="added">The new columns, with one value for each row that is written.</param>
    /// <exception cref="InvalidInputException">A length is wrong, or the file cannot be written.</exception>
    public void WriteWith(string path, IReadOnlyList<int>? rows, params (string Name, double[] Values)[] added)
    {
        FormatNames.Require(path, ".csv");
        OutputFile.Write(path, WriterWith(rows, added));
    }

    /// <summary>Checks what <see cref="WriteWith"/> is given, and returns the writing, for any stream.</summary>
    internal Action<Stream> WriterWith(IReadOnlyList<int>? rows, (string Name, double[] Values)[] added)
    {
        int[] chosen = [.. (rows ?? Enumerable.Range(0, RowCount)).Select(Checked)];
        Columns.RequireLength(added, chosen.Length, "row");
        char separator = cells.Separator == ' ' ? ',' : cells.Separator;
        IEnumerable<string> Row(int i) => Enumerable.Range(0, Names.Count).Select(column => cells[chosen[i], column]);
        return stream =>
            new CsvWriter(stream, separator, layout.HasDecimalCommas).Write(Names, chosen.Length, Row, added);
    }

    /// <summary>The named column, or else the only one that can be meant, with no value missing.</summary>
    internal double[] GetVector(string? name)
    {
        NumberColumn numbers = NumbersOf(name is null ? OnlyColumn() : Find(name));
        return numbers.Gap is { } gap ? throw gap : numbers.ToArray(() => layout.HasDecimalCommas);
    }

    private NumberColumn NumbersOf(int column)
    {
        var numbers = new NumberColumn(file.Name);
        layout.Rows.ForEach(row => numbers.Add(cells.Span(row, column), cells.LineOf(row), out _));
        return numbers;
    }

    private int[] Matches(string name)
    {
        ArgumentNullException.ThrowIfNull(name);
        int[] Where(Func<int, bool> test) => [.. Enumerable.Range(0, Names.Count).Where(test)];
        int[][] ways =
        [
            Where(column => Names[column] == name),
            Where(column => Names[column].Equals(name.Trim(), StringComparison.OrdinalIgnoreCase)),
            Where(column => TableShape.NumberOf(column) == name),
            Where(column => column == 0 && name is ['#' or '%', ..] && Names[0] == name.TrimStart('#', '%', ' ')),
        ];
        return Array.Find(ways, found => found.Length > 0) ?? [];
    }

    private int Find(string name) => Matches(name) switch
    {
        [var only] => only,
        [] => throw file.Error($"there is no column {UserText.Quote(name)}. Its columns: {ListOf(_ => true)}."),
        _ => throw file.Error($"several columns are called {UserText.Quote(name)}. Give the number of one, from 1."),
    };

    private int OnlyColumn()
    {
        bool IsCandidate(int column) => !layout.IsIndex(column) && layout.HoldsNumbers(column);
        return Enumerable.Range(0, Names.Count).Where(IsCandidate).ToArray() switch
        {
            [var only] => only,
            [] => Names.Count - 1,
            _ when layout.MayBeOneColumn => throw cells.Error(
                layout.Rows[0],
                $"this could be two columns, or one with a decimal comma. Add a heading, or write decimal points."),
            _ => throw InvalidInputException.Because(
                InputFault.UnnamedColumn,
                $"{file.Name} has more than one column of numbers: {ListOf(IsCandidate)}.",
                "Name the one to read."),
        };
    }

    private string ListOf(Func<int, bool> includes) => UserText.List(Enumerable.Range(0, Names.Count)
        .Where(includes)
        .Select(column => Names[column].Length > 0 ? Names[column] : TableShape.NumberOf(column)));

    private int Checked(int row)
    {
        Discretization.Geometry.Require.Index(row, RowCount, "row");
        return layout.Rows[row];
    }
}
