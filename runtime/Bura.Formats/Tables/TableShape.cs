using System.Globalization;
using Bura.Files;
using Bura.Formats.Input;

namespace Bura.Formats.Tables;

/// <summary>What the rows of a table look like, as the last ones show, and which columns have a say in that.</summary>
internal sealed class TableShape
{
    /// <summary>Room for a long preamble, and enough to find a number in a column that has many missing.</summary>
    public const int SampledRows = 100;

    private readonly Cells cells;
    private readonly HashSet<string> asked;
    private readonly Titles titles;
    private readonly int[] sample;

    public TableShape(Cells cells, string[] asked)
    {
        this.cells = cells;
        this.asked = new(asked.Select(name => name.Trim()), StringComparer.OrdinalIgnoreCase);
        titles = new Titles(cells);
        int[] plain = LastRows(row => !cells.HasSign(row) && cells.HasNumber(row) && !IsNote(row));
        sample = plain.Length > 0 ? plain : LastRows(cells.HasNumber);
        if (sample.Length == 0)
        {
            throw NoNumbers();
        }

        Width = sample.GroupBy(cells.WidthOf).MaxBy(rows => rows.Count())!.Key;
        int[] top = [.. TopRows()];
        IEnumerable<int> columns = Enumerable.Range(0, Width);
        bool IsAsked(int column) => this.asked.Contains(NumberOf(column)) || top.Any(row => IsAskedName(row, column));
        int[] mixed = [.. columns.Where(column => sample.Any(row => cells.IsNumber(row, column)))];
        int[][] choices = [[.. mixed.Where(IsAsked)], [.. mixed.Where(IsNumeric)]];
        Deciding = choices.FirstOrDefault(set => set.Length > 0, mixed);
    }

    public int Width { get; }

    /// <summary>The columns that tell a row from a heading: those asked for, or else all that hold numbers.</summary>
    public int[] Deciding { get; }

    public static string NumberOf(int column) => (column + 1).ToString(CultureInfo.InvariantCulture);

    public InvalidInputException NoNumbers() =>
        cells.File.Error($"the file holds no numbers. Give a table with one row on each line.");

    /// <summary>The rows, comments among them, that could be a title or a heading.</summary>
    public IEnumerable<int> TopRows() => Enumerable.Range(0, cells.RowCount)
        .Where(row => row < SampledRows || !cells.HasSign(row) || (row + 1 < cells.RowCount && !cells.HasSign(row + 1)))
        .Take(2 * SampledRows);

    public int AskedNamesIn(int row) => cells.ColumnsOf(row).Count(column => IsAskedName(row, column));

    /// <summary>Whether a row is a title or a note, whatever numbers it holds.</summary>
    public bool IsNote(int row) => titles.Contains(row);

    public bool HasValue(int row) => Deciding.Any(column => cells.IsValue(row, column));

    /// <summary>All but the comments. A line with the table's shape is a row, whatever it starts with.</summary>
    public List<int> RowsAmongComments(List<ResultWarning> warnings)
    {
        int firstPlain = Enumerable.Range(0, cells.RowCount).FirstOrDefault(row => !cells.HasSign(row), -1);
        int start = firstPlain >= 0 && !cells.HasNumber(firstPlain) ? firstPlain : 0;
        bool startsWithNumbers = IsNumeric(0);
        List<int> rows = [], skipped = [], doubtful = [];
        for (int row = start; row < cells.RowCount; row++)
        {
            if (!cells.HasSign(row))
            {
                rows.Add(row);
            }
            else if (HasShape(row))
            {
                // Before a number that is to be read, the sign can only mean that the row was put aside. And where
                // blanks part the cells, prose such as "# run 2" has a row's shape by chance.
                bool isSpaced = cells.Span(row, 0).TrimStart("#%"u8) is [(byte)' ', ..];
                bool isPutAside = isSpaced
                    ? startsWithNumbers || cells.Separator == ' '
                    : startsWithNumbers && Deciding.Contains(0);
                (isPutAside ? skipped : rows).Add(row);
                if (!isPutAside && (isSpaced || startsWithNumbers))
                {
                    doubtful.Add(row);
                }
            }
        }

        Warn(skipped, "has the shape of a row, but is skipped as a comment", "Remove the sign if it is a row.");
        Warn(doubtful, "starts as a comment, but has the shape of a row and is read", "Delete it if it is none.");
        return rows;

        void Warn(List<int> found, string what, string cure)
        {
            if (found is [int first, ..])
            {
                string others = found.Count > 1 ? $", like {NumberOf(found.Count - 2)} more" : "";
                warnings.Add(cells.Warning(first, $"{UserText.Quote(cells[first, 0])} {what}{others}. {cure}"));
            }
        }
    }

    private bool HasShape(int row) => cells.WidthOf(row) == Width
        && AskedNamesIn(row) == 0
        && Enumerable.Range(1, Width - 1).Any(column => cells.IsNumber(row, column) || IsGap(row, column))
        && Deciding.Count(column => column > 0 && cells.IsWord(row, column))
            <= Deciding.Count(column => column > 0 && cells.IsNumber(row, column)) / 2;

    // An empty cell is no sign of a row: spreadsheets pad comments too.
    private bool IsGap(int row, int column) =>
        !cells.Span(row, column).IsEmpty && FieldReader.IsMissing(cells.Span(row, column));

    private bool IsNumeric(int column) =>
        sample.Count(row => cells.IsNumber(row, column)) > sample.Count(row => cells.IsWord(row, column));

    private bool IsAskedName(int row, int column) => asked.Count > 0
        && !cells.IsNumber(row, column)
        && (asked.Contains(cells.NameAt(row, column)) || asked.Contains(cells[row, column]));

    private int[] LastRows(Func<int, bool> includes)
    {
        IEnumerable<int> backwards = Enumerable.Range(1, cells.RowCount).Select(back => cells.RowCount - back);
        return [.. backwards.Where(includes).Take(SampledRows)];
    }
}
