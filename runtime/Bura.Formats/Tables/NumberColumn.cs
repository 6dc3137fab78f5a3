using Bura.Formats.Input;

namespace Bura.Formats.Tables;

/// <summary>Reads one column as numbers. A cell such as 1,234 is read as the others show, or else refused.</summary>
internal sealed class NumberColumn(Cells cells, TableLayout layout, int column)
{
    public double[] Read()
    {
        var (pointRow, commaRow) = layout.EvidenceIn(column);
        if (pointRow >= 0 && commaRow >= 0)
        {
            throw cells.Error(
                commaRow,
                $"{Shown(commaRow)} has a decimal comma, but {Shown(pointRow)} has a point. Use one of the two.");
        }

        // With no sign in this column, the others decide. A point is the decimal mark unless they show a comma.
        bool isKnown = pointRow >= 0 || commaRow >= 0;
        char mark = (isKnown ? commaRow >= 0 : layout.HasDecimalCommas) ? ',' : '.';
        char doubtful = mark == ',' ? '.' : ',';
        var values = new double[cells.RowCount - layout.FirstRow];
        for (int row = layout.FirstRow; row < cells.RowCount; row++)
        {
            ReadOnlySpan<char> cell = cells.Span(row, column);
            double value = NumberText.Read(cell, mark) ?? Missing(row);
            if (!isKnown && cell.Contains(doubtful))
            {
                throw cells.Error(
                    row, $"{Shown(row)} could hold a decimal mark, or a mark between thousands. Save without marks.");
            }

            values[row - layout.FirstRow] = double.IsInfinity(value)
                ? throw cells.Error(row, $"{Shown(row)} is too large for a double. Scale the column down.")
                : value;
        }

        return values;
    }

    private double Missing(int row) => NumberText.IsMissing(cells.Span(row, column))
        ? double.NaN
        : throw cells.Error(row, $"{Shown(row)} is not a number. Write values as in -1.5 or 2.5e-3.");

    private string Shown(int row) => UserText.Quote(cells[row, column]);
}
