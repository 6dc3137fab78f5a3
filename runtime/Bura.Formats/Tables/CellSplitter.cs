using System.Text;
using Bura.Files;
using Bura.Formats.Input;

namespace Bura.Formats.Tables;

/// <summary>Cuts the text of a table of several columns into cells. Comments too: some prove to be rows.</summary>
internal sealed class CellSplitter
{
    private readonly Cells cells;
    private readonly byte[] stops;
    private readonly byte[] blanks;
    private int line = 1;

    private CellSplitter(SourceFile file, char separator)
    {
        cells = new Cells(file, separator);
        stops = Encoding.ASCII.GetBytes(separator == ' ' ? " \t\r\n" : $"{separator}\r\n");
        blanks = Encoding.ASCII.GetBytes(separator == '\t' ? " " : " \t");
    }

    /// <param name="file">The file, for messages and limits.</param>
    /// <param name="text">Its text, or some of its lines.</param>
    /// <param name="separator">A blank stands for any run of blanks and tabs.</param>
    /// <param name="isSample">Whether the lines are unrelated, so that no quote reaches from one to the next.</param>
    public static Cells Split(SourceFile file, ReadOnlySpan<byte> text, char separator, bool isSample = false)
    {
        var splitter = new CellSplitter(file, separator);
        while (!text.IsEmpty)
        {
            splitter.ReadRow(ref text, isSample);
        }

        return splitter.cells;
    }

    /// <summary>Whether a line starts as a comment. Excel's errors, such as #N/A, only seem to.</summary>
    public static bool HasSign(ReadOnlySpan<byte> line) =>
        Tokens.IsComment(line) && !FieldReader.IsPlaceholder(line[..LengthBefore(line, ",;\t "u8)]);

    private static int LengthBefore(ReadOnlySpan<byte> text, ReadOnlySpan<byte> ends) =>
        text.IndexOfAny(ends) is >= 0 and int length ? length : text.Length;

    /// <summary>The place of the quote that closes the one at the start, or −1.</summary>
    private static int ClosingQuote(ReadOnlySpan<byte> text)
    {
        for (int from = 1; text[from..].IndexOf((byte)'"') is >= 0 and int offset; from += offset + 2)
        {
            if (text[(from + offset + 1)..] is not [(byte)'"', ..])
            {
                return from + offset;
            }
        }

        return -1;
    }

    private void ReadRow(ref ReadOnlySpan<byte> text, bool isSample)
    {
        ReadOnlySpan<byte> whole = text[..LengthBefore(text, "\r\n"u8)], visible = Tokens.Trim(whole);
        ReadOnlySpan<byte> rest = text[whole.Length..];

        // Excel's "sep=;" line says nothing that the rows do not, nor does the fence of a Markdown block.
        bool isHint = (visible.StartsWith("sep="u8) && visible.Length <= "sep=;".Length) || visible.StartsWith("```"u8);
        if (!isHint && !visible.Trim(",;\t "u8).IsEmpty)
        {
            bool hasSign = HasSign(visible), isConfined = hasSign || isSample;
            int first = line;
            ReadOnlySpan<byte> after = ReadCells(isConfined ? whole : text, hasSign, isConfined);
            rest = isConfined ? rest : after;
            cells.EndRow(first, hasSign);
        }

        text = rest[(rest.StartsWith("\r\n"u8) ? 2 : Math.Min(1, rest.Length))..];
        line++;
    }

    private ReadOnlySpan<byte> ReadCells(ReadOnlySpan<byte> text, bool hasSign, bool isConfined)
    {
        for (bool isFirst = true; ; isFirst = false)
        {
            text = text.TrimStart(blanks);

            // A comment's sign is no cell of its own, though a blank follows it.
            int sign = isFirst && hasSign ? text.Length - text.TrimStart("#% "u8).Length : 0;
            text = text[(text is [(byte)'"', ..] ? AddQuoted(text, isConfined) : AddPlain(text, sign))..];
            ReadOnlySpan<byte> next = text.TrimStart(blanks);
            if (next is [] or [(byte)'\r' or (byte)'\n', ..])
            {
                return next;
            }

            text = text[1..];
        }
    }

    private int AddPlain(ReadOnlySpan<byte> text, int known)
    {
        int length = known + LengthBefore(text[known..], stops);
        cells.Add(Tokens.Trim(text[..length]));
        return length;
    }

    private int AddQuoted(ReadOnlySpan<byte> text, bool isConfined)
    {
        int close = ClosingQuote(text);
        ReadOnlySpan<byte> inner = close < 0 ? [] : text[1..close];
        int length = close + 1 + LengthBefore(text[(close + 1)..], stops);
        if (close < 0 || !Tokens.Trim(text[(close + 1)..length]).IsEmpty)
        {
            // A stray quote must not swallow the rows up to the next one.
            if (!isConfined && (close < 0 || inner.IndexOfAny("\r\n"u8) >= 0))
            {
                string place = FormattableString.Invariant($"line {line}");
                throw cells.File.Error(place, $"a quote opens and never closes. Close it, or write it twice.");
            }

            return AddPlain(text, close + 1);
        }

        line += Math.Max(inner.Count((byte)'\n'), inner.Count((byte)'\r'));
        cells.Add(Tokens.Trim(inner.Contains((byte)'"')
            ? Encoding.Latin1.GetBytes(Encoding.Latin1.GetString(inner).Replace("\"\"", "\""))
            : inner));
        return length;
    }
}
