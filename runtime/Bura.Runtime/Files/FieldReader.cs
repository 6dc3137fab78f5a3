using System.Runtime.CompilerServices;
using System.Text;

namespace Bura.Files;

/// <summary>Takes indices and values off the current line, and says what is wrong with one that is neither.</summary>
internal sealed class FieldReader(LineReader lines)
{
    private const int DigitsInInt32 = 9;

    // Longer than any of the words below, so longer text need not be decoded.
    private const int LongestPlaceholder = 15;

    private static readonly string[] NonFiniteWords =
        ["nan", "inf", "infinity", "nan(ind)", "∞", "1.#inf", "1.#ind", "1.#qnan"];

    private static readonly string[] MissingWords =
    [
        "", "na", "n/a", "null", "none", "missing",
        "#n/a", "#div/0!", "#value!", "#num!", "#ref!", "#name?", "#null!",
    ];

    public PrintedStyle Style { get; } = new();

    /// <summary>Whether the text is what programs and spreadsheets print in place of a number.</summary>
    public static bool IsPlaceholder(ReadOnlySpan<byte> text) =>
        IsOneOf(text, NonFiniteWords) || IsOneOf(text, MissingWords);

    /// <summary>Reads an index from 1 to <paramref name="limit"/>, and returns it counted from 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int ReadIndex(scoped ref ReadOnlySpan<byte> rest, int limit, string role)
    {
        ReadOnlySpan<byte> text = Tokens.SkipBlanks(rest);
        int length = 0, index = 0;
        while (length < text.Length && length < DigitsInInt32 && (uint)(text[length] - '0') <= 9)
        {
            index = (10 * index) + (text[length++] - '0');
        }

        if (index < 1 || index > limit || (length < text.Length && !Tokens.IsBlank(text[length])))
        {
            return ReadUnusualIndex(ref rest, limit, role);
        }

        rest = text[length..];
        return index - 1;
    }

    /// <summary>Reads a whole number of any sign. Scripts that save a table of doubles print one as 3.0e+00.</summary>
    public double ReadWholeNumber(scoped ref ReadOnlySpan<byte> rest, string role)
    {
        ReadOnlySpan<byte> token = Tokens.Next(ref rest);
        if (token.IsEmpty)
        {
            throw Lacks(role);
        }

        return NumberParser.TryParse(token, out double number) && double.IsInteger(number)
            ? number
            : throw lines.Error(
                $"the {role} {LineReader.Quote(token)} is not a whole number.",
                "Write digits only, with blanks between the numbers of a line.");
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double ReadValue(scoped ref ReadOnlySpan<byte> rest)
    {
        ReadOnlySpan<byte> text = Tokens.SkipBlanks(rest);
        int length = NumberParser.Parse(text, out double value, out NumberShape shape);
        if (length == 0 || !double.IsFinite(value) || (length < text.Length && !Tokens.IsBlank(text[length])))
        {
            throw BadValue(Tokens.Next(ref text));
        }

        if (lines.IsUnterminated && length == text.Length && Style.LooksCut(shape))
        {
            throw LooksCut(text);
        }

        Style.Add(shape);
        rest = text[length..];
        return value;
    }

    public InvalidInputException BadValue(ReadOnlySpan<byte> token)
    {
        if (token.IsEmpty)
        {
            return Lacks("value");
        }

        const string UsePoint = "Save one value with a decimal point, as in 1234.5.";
        string quoted = LineReader.Quote(token);
        int parsed = NumberParser.Parse(token, out _, out _);
        bool unfinished = token[parsed..].TrimStart("+-.eEdD"u8).IsEmpty;
        return lines.Error(token switch
        {
            _ when parsed == token.Length => $"{quoted} is too large for a double. Scale the problem down.",
            _ when IsOneOf(token, NonFiniteWords) =>
                $"the value {quoted} is not finite. Replace every NaN and infinity with a number.",
            _ when IsOneOf(token, MissingWords) => $"{quoted} marks a missing value. Put a number in its place.",
            _ when unfinished && lines.IsUnterminated =>
                $"the file is cut short in the middle of the number {quoted}. Copy or write it again.",
            _ when HasCommaInNumber(token) =>
                $"{quoted} has a decimal comma, or a comma between thousands or columns. {UsePoint}",
            _ when token.Contains((byte)0) =>
                $"the file holds zero bytes, so it is damaged or is not text. Write it again as text.",
            _ => (FormattableString)$"{quoted} is not a number. Write values as in -1.5 or 2.5e-3.",
        });
    }

    public static bool HasCommaInNumber(ReadOnlySpan<byte> token) =>
        token.Contains((byte)',') && token.TrimStart("0123456789+-.,eEdD"u8).IsEmpty;

    private static bool IsOneOf(ReadOnlySpan<byte> text, string[] words) =>
        text.Length <= LongestPlaceholder
        && words.Contains(Encoding.UTF8.GetString(text).TrimStart('+', '-'), StringComparer.OrdinalIgnoreCase);

    private int ReadUnusualIndex(scoped ref ReadOnlySpan<byte> rest, int limit, string role)
    {
        double index = ReadWholeNumber(ref rest, role);
        if (index >= 1 && index <= limit)
        {
            return (int)index - 1;
        }

        string cure = index == 0
            ? "Matrix Market counts from 1, so add 1 to every index."
            : "Correct the entry or the size line.";
        throw lines.Error($"{role} {index} is out of range: it must be from 1 to {limit}.", cure);
    }

    private InvalidInputException LooksCut(ReadOnlySpan<byte> number) => lines.Error(
        $"the file seems cut short: it ends in {LineReader.Quote(number)},",
        "which is shorter than the numbers before it. "
        + "Copy it again or, if that number is whole, add a line break after it.");

    private InvalidInputException Lacks(string role) => lines.IsUnterminated
        ? lines.Error($"the file is cut short: its last line has no {role}. Copy or write it again.")
        : lines.Error($"the line is cut short: it has no {role}. Complete it, or correct the banner.");
}
