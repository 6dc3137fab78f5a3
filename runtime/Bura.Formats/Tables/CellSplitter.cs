using System.Text;
using Bura.Files;
using Bura.Formats.Input;
using nietras.SeparatedValues;

namespace Bura.Formats.Tables;

/// <summary>Finds a table's separator, and cuts its text into cells.</summary>
internal static class CellSplitter
{
    // The separator is judged from the last lines, which a title cannot reach.
    private const int SampledLines = 20;

    public static Cells Split(SourceFile file)
    {
        string text = Decode(file);
        char separator = FindSeparator(text);
        var cells = new Cells(file, separator);
        int line = 1;
        try
        {
            using SepReader reader = Sep.New(separator)
                .Reader(options => options with { HasHeader = false, DisableColCountCheck = true })
                .FromText(text);
            foreach (SepReader.Row row in reader)
            {
                line = row.LineNumberFrom;
                if (row.Span.Count('"') % 2 != 0)
                {
                    throw OpenQuote(file, line);
                }

                AddRow(row, cells);
            }
        }
        catch (NotSupportedException)
        {
            throw file.Error($"a row after line {line} is longer than 16 million characters. Check its quotes.");
        }

        return cells;
    }

    private static void AddRow(SepReader.Row row, Cells cells)
    {
        bool isBlank = row.Span.Trim(",;\t ").IsEmpty;
        for (int column = 0; !isBlank && column < row.ColCount; column++)
        {
            ReadOnlySpan<char> cell = row[column].Span.Trim();
            if (cell is ['"', .. var inner, '"'])
            {
                cells.Add(inner.Contains('"') ? inner.ToString().Replace("\"\"", "\"").Trim() : inner.Trim());
            }
            else if (!cell.IsEmpty || cells.Separator != ' ')
            {
                cells.Add(cell);
            }
        }

        if (cells.PendingCount > 0)
        {
            cells.EndRow(row.LineNumberFrom);
        }
    }

    /// <summary>The text with its comments emptied, so that their quotes open nothing and lines keep count.</summary>
    private static string Decode(SourceFile file)
    {
        using var bytes = new MemoryStream();
        using (Stream decoded = InputDecoder.Decode(new MemoryStream(file.Bytes), file.Name))
        {
            decoded.CopyTo(bytes);
        }

        var text = new StringBuilder();
        using var lines = new StringReader(UserText.Decode(bytes.ToArray()).Trim('\uFEFF', '\u001A'));
        bool isQuoted = false;
        while (lines.ReadLine() is { } line)
        {
            bool isSkipped = !isQuoted && IsComment(line.AsSpan().Trim());
            isQuoted ^= !isSkipped && line.AsSpan().Count('"') % 2 != 0;
            text.Append(isSkipped ? "" : line).Append('\n');
        }

        return text.ToString();
    }

    // Excel's errors, such as #N/A, start as comments do. Its "sep=;" line says nothing that the rows do not.
    private static bool IsComment(ReadOnlySpan<char> line)
    {
        if (line is not ['#' or '%', ..])
        {
            return line.StartsWith("sep=") && line.Length <= "sep=;".Length;
        }

        int end = line.IndexOfAny(",;\t ");
        return !NumberText.IsMissing(end < 0 ? line : line[..end]);
    }

    private static char FindSeparator(string text)
    {
        var sample = new List<string>();
        for (ReadOnlySpan<char> rest = text.AsSpan().TrimEnd(); !rest.IsEmpty && sample.Count < SampledLines;)
        {
            int start = rest.LastIndexOf('\n') + 1;
            sample.Add(MaskQuoted(rest[start..].ToString()));
            rest = rest[..start].TrimEnd('\n');
        }

        bool MostHave(Func<string, bool> test) => 2 * sample.Count(test) > sample.Count;

        // Commas come last, since with any other separator they may be decimal marks.
        foreach (char separator in ";\t")
        {
            if (MostHave(line => line.Contains(separator)))
            {
                return separator;
            }
        }

        return MostHave(line => line.Contains(',')) || !MostHave(line => line.Trim().Contains(' ')) ? Comma(text) : ' ';
    }

    // Quoted text may hold any separator, but it is still a cell.
    private static string MaskQuoted(string line) => string.Join('_', line.Split('"').Where((_, i) => i % 2 == 0));

    /// <summary>Under a heading of one cell, rows such as 2,5 are one column with a decimal comma.</summary>
    private static char Comma(string text)
    {
        using var lines = new StringReader(text.TrimStart());
        string heading = lines.ReadLine() ?? "";
        if (heading.Contains(',') || NumberText.StartsAsNumber(heading))
        {
            return ',';
        }

        // Unless the first parts count the rows: then the heading may just leave out an index.
        int row = 0, counted = 0, commas = 0;
        for (; lines.ReadLine()?.Trim() is { } line; row += line.Length > 0 ? 1 : 0)
        {
            string[] parts = line.Split(',');
            if (parts is [var whole, var fraction] && NumberText.IsDecimalPair(whole, fraction))
            {
                commas++;
                counted += whole == TableLayout.NumberOf(row) || whole == TableLayout.NumberOf(row - 1) ? 1 : 0;
            }
            else if (parts.Length > 1)
            {
                return ',';
            }
        }

        return commas > 0 && counted < row ? '\t' : ',';
    }

    private static InvalidInputException OpenQuote(SourceFile file, int line) => file.Error(
        FormattableString.Invariant($"line {line}"), $"a quote opens and never closes. Close it, or write it twice.");
}
