using System.Runtime.CompilerServices;
using System.Text;

namespace Bura.Files;

/// <summary>Takes indices and values off the current line, and says what is wrong with one that is neither.</summary>
internal sealed class FieldReader(LineReader lines)
{
    private const int DigitsInInt32 = 9;

    // Longer than any of the words below, so longer text need not be decoded.
    private const int LongestPlaceholder = 15;

    private static readonly string[] NanWords = ["nan", "nan(ind)", "1.#ind", "1.#qnan"];
    private static readonly string[] NonFiniteWords = [.. NanWords, "inf", "infinity", "∞", "1.#inf"];

    private static readonly string[] MissingWords =
    [
        "", "na", "n/a", "null", "none", "missing",
        "#n/a", "#div/0!", "#value!", "#num!", "#ref!", "#name?", "#null!",
    ];

    public PrintedStyle Style { get; } = new();

    /// <summary>Whether the text is what programs and spreadsheets print in place of a number.</summary>
    public static bool IsPlaceholder(ReadOnlySpan<byte> text) =>
        IsOneOf(text, NonFiniteWords) || IsOneOf(text, MissingWords);

    /// <summary>Whether the text stands for no value at all, as NA and NaN do and an infinity does not.</summary>
    public static bool IsMissing(ReadOnlySpan<byte> text) => IsOneOf(text, MissingWords) || IsOneOf(text, NanWords);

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
            ReadOnlySpan<byte> token = Tokens.Next(ref text);
            bool isUnfinished = length < token.Length && token[length..].TrimStart("+-.eEdD"u8).IsEmpty;
            throw token switch
            {
                [] => Lacks("value"),
                _ when isUnfinished && lines.IsUnterminated => lines.Error(
                    $"the file is cut short in the middle of the number {LineReader.Quote(token)}. Copy it again."),
                _ => lines.Error(Diagnose(token)),
            };
        }

        RequireWhole(text, length, shape);
        rest = text[length..];
        return value;
    }

    /// <summary>Refuses a number, so long and so printed, in the middle of which the file seems to end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void RequireWhole(ReadOnlySpan<byte> text, int length, NumberShape shape)
    {
        if (lines.IsUnterminated && length > 0 && length == text.Length && Style.LooksCut(shape))
        {
            throw LooksCut(text);
        }

        Style.Add(shape);
    }

    /// <summary>Says why a token is no finite number, and what to do.</summary>
    public static FormattableString Diagnose(ReadOnlySpan<byte> token)
    {
        string quoted = LineReader.Quote(token);
        return token switch
        {
            [] => $"the cell is empty, which marks a missing value. Put a number in its place.",
            _ when NumberParser.TryParse(token, out _) => $"{quoted} is too large for a double. Scale the values down.",
            _ when IsOneOf(token, NonFiniteWords) =>
                $"the value {quoted} is not finite. Replace every NaN and infinity with a number.",
            _ when IsOneOf(token, MissingWords) => $"{quoted} marks a missing value. Put a number in its place.",
            _ when HasCommaInNumber(token) =>
                $"{quoted} has a decimal comma, or a comma between thousands or columns. Save one value, as in 1234.5.",
            _ when token.Contains((byte)0) =>
                $"the file holds zero bytes, so it is damaged or is not text. Write it again as text.",
            _ => (FormattableString)$"{quoted} is not a number. Write values as in -1.5 or 2.5e-3.",
        };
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
