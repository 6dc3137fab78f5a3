using Bura.Formats.Input;

namespace Bura.Formats.Tables;

/// <summary>Finds the heading of a table of several columns, and the row at which its data start.</summary>
/// <param name="cells">The table.</param>
/// <param name="shape">What its rows look like.</param>
/// <param name="rows">Its rows that are no comments.</param>
internal sealed class HeadingFinder(Cells cells, TableShape shape, List<int> rows)
{
    private static readonly string[] Units =
    [
        "-", "%", "m", "km", "cm", "mm", "ft", "in", "s", "h", "kg", "g", "K", "Pa", "hPa", "ppm", "ppb", "deg",
        "degC", "degrees",
    ];

    /// <summary>The warning about a row that was skipped as units, but holds none that we know.</summary>
    public ResultWarning? DoubtfulUnits { get; private set; }

    /// <summary>Removes all that stands above the data from the rows, and returns the heading, or −1.</summary>
    public int RemoveTop(List<ResultWarning> warnings)
    {
        int heading = RowOfAskedNames();
        int first = heading >= 0 ? FirstBelow(heading) : FirstOfData();
        if (first < 0)
        {
            throw shape.NoNumbers();
        }

        heading = heading >= 0 ? heading : HeadingAbove(first);
        foreach (int row in rows.Take(first))
        {
            if (heading >= 0 && row > heading)
            {
                warnings.Add(cells.Warning(row, $"{Shown(row)} holds no number, and is taken for a row of units."));
                DoubtfulUnits = IsUnits(row) ? null : warnings[^1];
            }
            else if (ResemblesData(row, isHeading: row == heading))
            {
                string role = row == heading ? "the heading" : "a title";
                warnings.Add(cells.Warning(row, $"{Shown(row)} holds numbers, but is taken for {role}."));
            }
        }

        rows.RemoveRange(0, first);
        return heading;
    }

    // Among equals, the lowest above the data wins, and a comment yields to a line that is none.
    private int RowOfAskedNames()
    {
        int data = rows.Take(TableShape.SampledRows).FirstOrDefault(IsFullOfNumbers, int.MaxValue);
        int[] named = [.. shape.TopRows().Where(row => IsWide(row) && shape.AskedNamesIn(row) > 0)];
        int[] above = Array.FindAll(named, row => row < data);
        return above.Length == 0
            ? named.FirstOrDefault(row => !cells.HasSign(row) && !shape.HasValue(row), -1)
            : above.MaxBy(row => (shape.AskedNamesIn(row), !cells.HasSign(row), !cells.HasNumber(row), row));
    }

    private bool IsFullOfNumbers(int row) =>
        cells.WidthOf(row) == shape.Width && shape.Deciding.All(column => cells.IsNumber(row, column));

    private int FirstBelow(int heading)
    {
        int first = rows.FindIndex(row => row > heading);
        bool hasUnits = first >= 0 && first + 1 < rows.Count
            && !cells.HasNumber(rows[first])
            && shape.Deciding.Any(column => cells.IsWord(rows[first], column) || cells[rows[first], column] == "-");
        return hasUnits ? first + 1 : first;
    }

    private int FirstOfData()
    {
        int count = Math.Min(rows.Count, TableShape.SampledRows);

        // Notes above a heading may hold numbers, but do not fill their rows as it does.
        int full = rows.FindIndex(0, count, row => IsFilled(row) || IsAllNames(row));
        int start = full >= 0 && IsAllNames(rows[full]) && !cells.HasNumber(rows[full]) ? full : 0;
        int first = Enumerable.Range(start, count - start).FirstOrDefault(IsData, -1);

        // Above the first number, rows whose values are missing are still data.
        while (first > start && IsMissingData(rows[first - 1], isTop: first == 1))
        {
            first--;
        }

        return first;
    }

    private bool IsFilled(int row) => cells.FilledWidthOf(row) == shape.Width && !shape.IsNote(row);

    private bool IsData(int index)
    {
        int row = rows[index];
        bool isAboveNames = rows.Skip(index + 1).Take(1).Any(next => IsFullHeading(next) && !cells.HasNumber(next));
        bool isTitle = (cells.WidthOf(row) != shape.Width || (isAboveNames && shape.Deciding.Length > 1))
            && cells.ColumnsOf(row).Any(column => cells.IsWord(row, column));
        if (isTitle || shape.IsNote(row) || IsHeadingOfPandas(row))
        {
            return false;
        }

        // A slip in the first row of data must not turn it into the heading, and the true heading into a title.
        if (index > 0 && cells.HasNumber(row) && !isAboveNames && IsFullHeading(rows[index - 1]))
        {
            return true;
        }

        int[] words = Array.FindAll(shape.Deciding, column => cells.IsWord(row, column));
        bool HasWordsBelow(int column) =>
            rows.Skip(index + 1).Take(TableShape.SampledRows).Any(r => cells.IsWord(r, column) && shape.HasValue(r));
        return shape.HasValue(row) && 2 * words.Length <= shape.Deciding.Length && words.All(HasWordsBelow);
    }

    private bool IsAllNames(int row) => shape.Deciding.Any(column => cells.IsWord(row, column))
        && shape.Deciding.All(column => cells.IsWord(row, column) || (column == 0 && cells.Span(row, 0).IsEmpty));

    // The columns of an unnamed frame are called 0, 1, …, after an empty cell above the index.
    private bool IsHeadingOfPandas(int row) => row == rows[0]
        && cells.Span(row, 0).IsEmpty
        && cells.ColumnsOf(row).Skip(1).All(column => cells[row, column] == TableShape.NumberOf(column - 2));

    private bool IsMissingData(int row, bool isTop) => cells.WidthOf(row) == shape.Width
        && shape.Deciding.All(column => !cells.IsWord(row, column) && !cells.IsValue(row, column))
        && !IsUnits(row)
        && (!isTop || cells.HasNumber(row) || shape.Deciding.All(column => !cells.Span(row, column).IsEmpty));

    private int HeadingAbove(int first)
    {
        int plain = first > 0 ? rows[first - 1] : -1;
        if (first > 1 && IsUnits(plain) && IsFullHeading(rows[first - 2]))
        {
            return rows[first - 2];
        }

        // NumPy and gnuplot write the heading as a comment.
        IEnumerable<int> comments = Enumerable.Range(plain + 1, rows[first] - plain - 1);
        return plain >= 0 && IsWide(plain)
            ? plain
            : comments.LastOrDefault(row => IsFullHeading(row) && !IsUnits(row), plain);
    }

    // A heading may leave out the index.
    private bool IsWide(int row) => cells.WidthOf(row) >= shape.Width - 1;

    private bool IsFullHeading(int row) => cells.WidthOf(row) == shape.Width && IsAllNames(row);

    private bool IsUnits(int row) => !cells.HasNumber(row)
        && 2 * shape.Deciding.Count(column => IsUnit(cells.NameAt(row, column))) > shape.Deciding.Length;

    private static bool IsUnit(string cell) => Units.Contains(cell)
        || cell is ['(' or '[' or '°', ..]
        || (cell.Split('/') is [var above, _] && (above is "mg" or "µg" or "W" || Units.Contains(above)));

    // Years and other whole numbers are usual in a heading.
    private bool ResemblesData(int row, bool isHeading) => cells.WidthOf(row) == shape.Width
        && shape.Deciding.Any(column => cells.IsNumber(row, column)
            && (!isHeading || cells.Span(row, column).IndexOfAny(".,"u8) >= 0));

    private string Shown(int row) =>
        UserText.Quote(string.Join(cells.Separator, cells.ColumnsOf(row).Select(column => cells[row, column])));
}
