using Bura.Files;
using static Bura.Formats.Tables.TableShape;

namespace Bura.Formats.Tables;

/// <summary>A table's rows of data, the names of its columns, its index column and its decimal mark.</summary>
internal sealed class TableLayout
{
    private static readonly string[] IndexNames = ["", "#", "index", "Unnamed: 0", "X", "...1"];

    private readonly Lazy<bool> hasDecimalCommas;
    private readonly int heading;

    /// <param name="cells">The cells of the whole file.</param>
    /// <param name="heading">The row of the names, or −1.</param>
    /// <param name="rows">The rows of data.</param>
    public TableLayout(Cells cells, int heading, List<int> rows)
    {
        Cells = cells;
        Rows = rows;
        this.heading = heading;
        int width = rows.Max(cells.FilledWidthOf);
        string[] names = heading < 0
            ? []
            : [.. cells.ColumnsOf(heading).Select(column => cells.NameAt(heading, column))];

        // R's write.table gives the row names no heading.
        bool lacksFirstName = heading >= 0 && names.Length == width - 1 && cells.FilledWidthOf(rows[0]) == width;
        names = lacksFirstName ? ["", .. names] : names;
        int named = Array.FindLastIndex(names, name => name.Length > 0) + 1;
        Names = [.. Enumerable.Range(0, Math.Max(width, named)).Select(i => i < names.Length ? names[i] : "")];
        RequireEvenRows();
        hasDecimalCommas = new(FindDecimalCommas);
    }

    public Cells Cells { get; }

    public List<int> Rows { get; }

    public string[] Names { get; }

    public IReadOnlyList<ResultWarning> Warnings { get; init; } = [];

    /// <summary>The warning about a line that was left out though it could be data, if there is one.</summary>
    public ResultWarning? DroppedRow { get; init; }

    public bool HasDecimalCommas => hasDecimalCommas.Value;

    /// <summary>Whether rows such as 2,5 have no heading to show that they are two columns.</summary>
    public bool MayBeOneColumn => Cells.Separator == ','
        && Names is [var first, var second]
        && (!HasSureHeading || (first.Length == 0 && (second.Length == 0 || Cells.WidthOf(heading) == 1)))
        && Rows.All(IsDecimalPair);

    // A comment above the rows may only seem to name them.
    private bool HasSureHeading => heading >= 0 && !Cells.HasSign(heading);

    /// <summary>Whether a column only labels the rows, as those of pandas and R do.</summary>
    public bool IsIndex(int column)
    {
        if (Names.Length < 2 || MayBeOneColumn)
        {
            return false;
        }

        bool isUnnamed = heading >= 0 && Names[column].Length == 0;
        bool Counts() => CountsFrom(column, 0) || CountsFrom(column, 1);
        bool mayCount = IndexNames.Contains(Names[0]) || !HasSureHeading;
        return column == 0 ? isUnnamed || (mayCount && Counts()) : isUnnamed && Counts();
    }

    public bool HoldsNumbers(int column) => Rows.Any(row => Cells.IsNumber(row, column));

    private bool IsDecimalPair(int row) => Cells.Span(row, 1) is [>= (byte)'0' and <= (byte)'9', ..]
        && CellText.Read([.. Cells.Span(row, 0), (byte)'.', .. Cells.Span(row, 1)], '.') is not null;

    // Semicolons are there to leave the comma free, so they decide where no cell does.
    private bool FindDecimalCommas() => !Shows('.', ',') && (Cells.Separator == ';' || Shows(',', '.'));

    /// <summary>Whether some cell is a number with this decimal mark, and none with the other.</summary>
    private bool Shows(char mark, char other) => Rows.Any(row => Cells.ColumnsOf(row).Any(column =>
        Cells.Span(row, column).IndexOfAny(".,"u8) >= 0
        && CellText.Read(Cells.Span(row, column), other) is null
        && CellText.Read(Cells.Span(row, column), mark) is not null));

    private bool CountsFrom(int column, int first) =>
        Enumerable.Range(0, Rows.Count).All(i => Cells[Rows[i], column] == NumberOf(i + first - 1));

    private void RequireEvenRows()
    {
        int width = Cells.WidthOf(Rows[0]), filled = Cells.FilledWidthOf(Rows[0]);
        foreach (int row in Rows)
        {
            if (Cells.WidthOf(row) < filled || Cells.FilledWidthOf(row) > width)
            {
                throw Cells.Error(
                    row,
                    $"the row has {Cells.WidthOf(row)} cells, and the first has {width}. Quote text with separators.");
            }
        }

        if (heading >= 0 && Cells.WidthOf(heading) > 1 && Cells.WidthOf(heading) < filled - 1)
        {
            throw Cells.Error(
                Rows[0],
                $"the row has {width} cells, more than the heading. With decimal commas, separate by semicolons.");
        }
    }
}
