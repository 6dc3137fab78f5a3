using Bura.Files;
using Bura.Formats.Input;

namespace Bura.Formats.Tables;

/// <summary>Recognises the row of sums or means that people put below a spreadsheet.</summary>
internal static class TotalRow
{
    // A total is printed with fewer digits than it was computed with.
    private const double Tolerance = 1e-3;

    // With fewer rows, the last may be the sum of the others by chance.
    private const int FewestUnlabelled = 6;

    private static readonly string[] Labels =
        ["total", "totals", "grand total", "sum", "mean", "average", "summe", "gesamt", "totale", "totaal", "合计", "合計"];

    /// <summary>Removes the last row if it clearly is a total, and warns if it is or might be.</summary>
    public static bool Remove(Cells cells, TableShape shape, List<int> rows, List<ResultWarning> warnings)
    {
        int last = rows[^1];
        string? label = cells.ColumnsOf(last)
            .Select(column => cells[last, column])
            .FirstOrDefault(cell => Labels.Contains(cell.TrimEnd(':'), StringComparer.OrdinalIgnoreCase));
        if (rows.Count < 2 || (label is not null && cells.ColumnsOf(last).Any(IsUsual)))
        {
            return false;
        }

        int[] filled = [.. cells.ColumnsOf(last).Where(column => cells.IsNumber(last, column))];
        bool isTotal = label is null
            ? rows.Count >= FewestUnlabelled && filled.Length > 1 && filled.All(column => Sums(column, orMean: false))
            : filled.Any(column => Sums(column, orMean: true)) || !shape.Deciding.All(filled.Contains);
        string row = label is null ? "the last row" : $"the row {UserText.Quote(label)}";
        if (isTotal)
        {
            rows.RemoveAt(rows.Count - 1);
            warnings.Add(cells.Warning(last, $"{row} sums up the others, so it is not read as data. Remove it."));
        }
        else if (label is not null)
        {
            warnings.Add(cells.Warning(last, $"{row} is read as data. Remove it if it sums up the others."));
        }

        return isTotal;

        // A column that names a statistic in other rows too holds no label.
        bool IsUsual(int column) =>
            cells[last, column] == label && rows.SkipLast(1).Any(r => cells[r, column] == label);

        bool Sums(int column, bool orMean)
        {
            double[] values = [.. rows.SkipLast(1).Select(r => ValueAt(cells.Span(r, column))).Where(double.IsFinite)];
            double total = ValueAt(cells.Span(last, column)), sum = values.Sum();
            bool IsNear(double value) => Math.Abs(value - total) < Tolerance * Math.Abs(total);
            bool isChance = label is null && values.Count(value => value != 0) < FewestUnlabelled - 1;
            return !isChance && (IsNear(sum) || (orMean && IsNear(sum / values.Length)));
        }
    }

    private static double ValueAt(ReadOnlySpan<byte> cell) => NumberParser.TryParse(cell, out double value)
        ? value
        : CellText.Read(cell, '.') ?? CellText.Read(cell, ',') ?? double.NaN;
}
