using System.Globalization;
using Bura.Formats.Input;

namespace Bura.Formats.Tables;

/// <summary>Finds a table's heading, its first row of data, its index column and its decimal mark.</summary>
internal sealed class TableLayout
{
    // A title, a few notes and a heading. A file with more text than this above its numbers is not a table of them.
    private const int MostRowsAboveData = 9;

    // Enough to find a number in a column that has many missing.
    private const int SampledRows = 100;

    private static readonly string[] IndexNames = ["", "index", "Unnamed: 0", "X", "...1"];

    private readonly Cells cells;
    private readonly Lazy<bool> hasDecimalCommas;
    private readonly bool hasHeading;

    public TableLayout(SourceFile file, Cells cells)
    {
        this.cells = cells;
        FirstRow = FindFirstRow(file);
        hasHeading = FirstRow > 0;
        int width = Enumerable.Range(FirstRow, cells.RowCount - FirstRow).Max(cells.FilledWidthOf);
        string[] heading = hasHeading ? HeadingAt(FirstRow - 1) : [];

        // R's write.table gives the row names no heading.
        bool lacksFirstName = hasHeading && heading.Length == width - 1 && cells.FilledWidthOf(FirstRow) == width;
        heading = lacksFirstName ? ["", .. heading] : heading;
        int named = Array.FindLastIndex(heading, name => name.Length > 0) + 1;
        Names = [.. Enumerable.Range(0, Math.Max(width, named)).Select(i => i < heading.Length ? heading[i] : "")];
        RequireEvenRows();
        hasDecimalCommas = new(FindDecimalCommas);
    }

    public int FirstRow { get; }

    public string[] Names { get; }

    public bool HasDecimalCommas => hasDecimalCommas.Value;

    /// <summary>Whether rows such as 2,5 have no heading to show that they are two columns.</summary>
    public bool MayBeOneColumn => cells.Separator == ','
        && Names is ["", var second]
        && (second.Length == 0 || cells.WidthOf(FirstRow - 1) == 1)
        && DataRows.All(row => NumberText.IsDecimalPair(cells[row, 0], cells[row, 1]));

    private IEnumerable<int> DataRows => Enumerable.Range(FirstRow, cells.RowCount - FirstRow);

    public static string NumberOf(int column) => (column + 1).ToString(CultureInfo.InvariantCulture);

    /// <summary>Whether a column only labels the rows, as those of pandas and R do.</summary>
    public bool IsIndex(int column)
    {
        if (Names.Length < 2 || MayBeOneColumn)
        {
            return false;
        }

        bool isUnnamed = hasHeading && Names[column].Length == 0;
        bool Counts() => CountsFrom(column, 0) || CountsFrom(column, 1);
        return column == 0 ? isUnnamed || (IndexNames.Contains(Names[0]) && Counts()) : isUnnamed && Counts();
    }

    public bool HoldsNumbers(int column) => DataRows.Any(row => NumberText.IsNumber(cells.Span(row, column)));

    /// <summary>A row whose cell is a number only with a decimal point, and one only with a comma; or −1.</summary>
    public (int PointRow, int CommaRow) EvidenceIn(int column)
    {
        int pointRow = -1, commaRow = -1;
        for (int row = FirstRow; row < cells.RowCount; row++)
        {
            ReadOnlySpan<char> cell = cells.Span(row, column);
            if (cell.Contains(',') || (pointRow < 0 && cell.Contains('.')))
            {
                bool withPoint = NumberText.Read(cell, '.') is not null;
                bool withComma = NumberText.Read(cell, ',') is not null;
                pointRow = pointRow < 0 && withPoint && !withComma ? row : pointRow;
                commaRow = commaRow < 0 && withComma && !withPoint ? row : commaRow;
            }
        }

        return (pointRow, commaRow);
    }

    // Semicolons are there to leave the comma free, so they decide where no cell does.
    private bool FindDecimalCommas()
    {
        var evidence = Enumerable.Range(0, Names.Length).Select(EvidenceIn).ToArray();
        bool hasPoints = evidence.Any(column => column.PointRow >= 0);
        return !hasPoints && (cells.Separator == ';' || evidence.Any(column => column.CommaRow >= 0));
    }

    private int FindFirstRow(SourceFile file)
    {
        for (int row = 0; row < Math.Min(cells.RowCount, MostRowsAboveData); row++)
        {
            if (IsData(row))
            {
                // Above the first number, rows that are wholly or partly missing may still be data.
                while (row > 0 && IsMissingData(row - 1))
                {
                    row--;
                }

                return row > 1 && IsFlawedData(row - 1) ? row - 1 : row;
            }
        }

        throw file.Error($"the file holds no numbers. Give a table with one row on each line.");
    }

    /// <summary>A row is data if it has a number, and no word over a column of numbers.</summary>
    private bool IsData(int row)
    {
        var columns = ColumnsOf(row);
        bool hasNumber = columns.Any(column => NumberText.StartsAsNumber(cells.Span(row, column)));
        bool hasName = columns.Any(column => IsName(row, column));
        bool isTitle = cells.WidthOf(row) != cells.WidthOf(cells.RowCount - 1)
            && columns.Any(column => IsWord(row, column));
        return hasNumber && !hasName && !isTitle && !IsHeadingOfPandas(row);
    }

    // The columns of an unnamed frame are called 0, 1, …, after an empty cell above the index.
    private bool IsHeadingOfPandas(int row) => row == 0
        && cells.Span(row, 0).IsEmpty
        && Enumerable.Range(1, cells.WidthOf(row) - 1).All(column => cells[row, column] == NumberOf(column - 2));

    private bool IsMissingData(int row) => row > 0
        ? ColumnsOf(row).Any(column => IsMissing(row, column)) && !ColumnsOf(row).Any(column => IsName(row, column))
        : ColumnsOf(row).All(column => IsMissing(row, column));

    // A slip in the first row of data must not turn it into the heading, and the true heading into a title.
    private bool IsFlawedData(int row) => cells.WidthOf(row) == cells.WidthOf(row - 1)
        && ColumnsOf(row).Any(column => NumberText.IsNumber(cells.Span(row, column)))
        && ColumnsOf(row).All(column => IsWord(row - 1, column) || (column == 0 && IsMissing(row - 1, column)));

    private IEnumerable<int> ColumnsOf(int row) => Enumerable.Range(0, cells.WidthOf(row));

    private bool IsMissing(int row, int column) => NumberText.IsMissing(cells.Span(row, column));

    private bool IsWord(int row, int column) =>
        !NumberText.StartsAsNumber(cells.Span(row, column)) && !IsMissing(row, column);

    /// <summary>Whether a word stands over a column of numbers, as the last rows show it to be.</summary>
    private bool IsName(int row, int column) => IsWord(row, column) && Enumerable
        .Range(1, Math.Min(cells.RowCount, SampledRows))
        .Any(back => NumberText.IsNumber(cells.Span(cells.RowCount - back, column)));

    private string[] HeadingAt(int row) => [.. ColumnsOf(row).Select(column => cells[row, column])];

    private bool CountsFrom(int column, int first) =>
        DataRows.All(row => cells[row, column] == NumberOf(row - FirstRow + first - 1));

    private void RequireEvenRows()
    {
        int width = cells.WidthOf(FirstRow);
        bool isHeadingShort = hasHeading && cells.WidthOf(FirstRow - 1) < cells.FilledWidthOf(FirstRow) - 1;
        foreach (int row in DataRows)
        {
            if (cells.WidthOf(row) < cells.FilledWidthOf(FirstRow) || cells.FilledWidthOf(row) > width)
            {
                throw cells.Error(
                    row,
                    $"the row has {cells.WidthOf(row)} cells, and the first has {width}. Quote text with separators.");
            }
        }

        if (isHeadingShort && cells.WidthOf(FirstRow - 1) > 1)
        {
            throw cells.Error(
                FirstRow,
                $"the row has {width} cells, more than the heading. With decimal commas, separate by semicolons.");
        }
    }
}
