using System.Globalization;
using System.Text;

namespace Bura.Formats.Tables;

/// <summary>Writes cells of text followed by columns of numbers, with digits that read back exactly.</summary>
internal sealed class CsvWriter(Stream stream, char separator, bool hasDecimalCommas = false)
{
    private const int BufferLength = 1 << 16;

    public void Write(
        IEnumerable<string> textNames,
        int rowCount,
        Func<int, IEnumerable<string>> textOfRow,
        (string Name, double[] Values)[] columns)
    {
        using var writer = new StreamWriter(stream, new UTF8Encoding(false), BufferLength, leaveOpen: true);
        WriteRow(writer, textNames.Concat(columns.Select(column => column.Name)).Select(AsText));
        for (int row = 0; row < rowCount; row++)
        {
            var numbers = columns.Select(column => Format(column.Values[row]));
            WriteRow(writer, textOfRow(row).Select(AsText).Concat(numbers));
        }
    }

    // A spreadsheet would run text that starts as a formula does. An apostrophe keeps it text.
    private static string AsText(string cell) =>
        cell is ['=' or '+' or '-' or '@' or '\t' or '\r', _, ..] && !Cells.IsNumber(Encoding.UTF8.GetBytes(cell))
            ? "'" + cell
            : cell;

    private string Format(double value)
    {
        string text = double.IsNaN(value) ? "" : value.ToString(CultureInfo.InvariantCulture);
        return hasDecimalCommas ? text.Replace('.', ',') : text;
    }

    private void WriteRow(StreamWriter writer, IEnumerable<string> cells)
    {
        string line = string.Join(separator, cells.Select(Quoted));

        // A lone empty cell would be a blank line, which readers skip.
        writer.Write(line.Length == 0 ? "NA" : line);
        writer.Write('\n');
    }

    private string Quoted(string cell) => cell.AsSpan().IndexOfAny('"', '\n', '\r') >= 0 || cell.Contains(separator)
        ? $"\"{cell.Replace("\"", "\"\"")}\""
        : cell;
}
