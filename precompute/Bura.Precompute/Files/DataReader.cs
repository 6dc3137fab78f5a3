using System.Globalization;
using System.Text.RegularExpressions;
using PeterO.Numbers;

namespace Bura.Precompute;

/// <summary>Reads the words of a data file in order. Every error names its line.</summary>
internal sealed class DataReader
{
    /// <summary>Ten times the largest file that the tool writes.</summary>
    public const int MaxLength = 4_000_000;

    private const string Cure = "Restore the file, or write it again with the bura command.";

    private static readonly Regex NumberSyntax = new(@"\A-?[0-9]\.[0-9]{1,2000}e[+-][0-9]{2,5}\z");

    private readonly List<(string Word, int Line)> words = [];
    private int next;

    public DataReader(string text, string format)
    {
        if (string.IsNullOrWhiteSpace(text))
        {
            throw Damaged(1, "the file is empty");
        }

        if (!StartsWith(text, format) || text.Length > MaxLength)
        {
            string start = $"{format} {DataText.Version}";
            throw Damaged(1, $"this is not a Bura data file, which starts with '{start}' and is under 4 MB");
        }

        string[] lines = text.TrimStart('\uFEFF').Replace("\r\n", "\n").Split('\n', '\r');
        for (int i = 0; i < lines.Length; i++)
        {
            words.AddRange(DataText.Words(lines[i]).Select(word => (word, i + 1)));
        }

        int version = Integer(format, 1, int.MaxValue);
        if (version != DataText.Version)
        {
            throw PrecomputeException.AtLine(
                PrecomputeFault.LaterFormat,
                words[1].Line,
                $"the file has format version {version}, and this release reads version {DataText.Version}",
                "Update Bura.");
        }
    }

    public static bool StartsWith(string text, string format) =>
        text.TrimStart('\uFEFF').TrimStart().StartsWith(format, StringComparison.Ordinal);

    public string Word(string key)
    {
        Expect(key);
        return Take();
    }

    public int Integer(string key, int least, int most)
    {
        bool isWhole = int.TryParse(Word(key), NumberStyles.None, CultureInfo.InvariantCulture, out int value);
        return isWhole && value >= least && value <= most
            ? value
            : throw Unexpected(FormattableString.Invariant($"a whole number from {least} to {most}"));
    }

    public ExactNumber Exact(string key)
    {
        string word = Word(key);
        return AtThisLine(() => ExactNumber.Parse(word));
    }

    public EDecimal Number(string key, int digits) => Numbers(key, 1, digits)[0];

    public EDecimal[] Numbers(string key, int count, int digits)
    {
        Expect(key);
        return Repeat(count, word => NumberSyntax.IsMatch(word) && word.IndexOf('e') - word.IndexOf('.') == digits
            ? EDecimal.FromString(word)
            : throw Unexpected(FormattableString.Invariant($"a number of {digits} digits for '{key}'")));
    }

    public long[] Integers(int count) => Repeat(count, word =>
        long.TryParse(word, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out long value)
            ? value
            : throw Unexpected("a whole number"));

    /// <summary>Checks the checksum, and that nothing follows it.</summary>
    public void Finish()
    {
        string computed = DataText.Checksum(words.Take(next).Select(item => item.Word));
        if (Word(DataText.ChecksumKey) != computed)
        {
            throw Damaged("the checksum does not match, so the file was edited or damaged");
        }

        if (next < words.Count)
        {
            Take();
            throw Unexpected("the end of the file");
        }
    }

    /// <summary>Adds the current line to the message of a failure.</summary>
    public T AtThisLine<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (PrecomputeException problem)
        {
            throw Damaged(problem.Message.TrimEnd('.'));
        }
    }

    public PrecomputeException Unexpected(string wanted) =>
        Damaged($"expected {wanted}, but found {PrecomputeException.Quote(words[next - 1].Word)}");

    private static PrecomputeException Damaged(int line, string diagnosis) =>
        PrecomputeException.AtLine(PrecomputeFault.DamagedFile, line, diagnosis, Cure);

    private T[] Repeat<T>(int count, Func<string, T> parse) =>
        [.. Enumerable.Range(0, count).Select(_ => parse(Take()))];

    private void Expect(string key)
    {
        if (Take() != key)
        {
            throw Unexpected($"'{key}'");
        }
    }

    private string Take() => next < words.Count ? words[next++].Word : throw Damaged("the file is cut short");

    private PrecomputeException Damaged(string diagnosis) => Damaged(words[next - 1].Line, diagnosis);
}
