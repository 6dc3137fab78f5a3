using System.CommandLine;
using System.CommandLine.Parsing;

namespace Bura.Tool;

/// <summary>The kinds of option that the commands share.</summary>
internal static class Options
{
    // What follows so many items stays one item, and is refused as a number.
    private const int LongestList = 1000;

    public static Option<ExactNumber> Number(string name, string placeholder, string description) =>
        Parsed(name, placeholder, description, ExactNumber.Parse);

    public static Option<int?> Integer(string name, string placeholder, string description, int least, int most) =>
        Parsed<int?>(name, placeholder, description, text => ParseInteger(text, least, most));

    public static Option<ExactNumber[]> NumberList(string name, string description) =>
        List<ExactNumber>(name, description, item => [ExactNumber.Parse(item)]);

    /// <summary>A list of whole numbers and ranges, such as <c>3..8,12</c>.</summary>
    public static Option<int[]> Integers(string name, string description, int least, int most) =>
        List(name, description, item => ParseRange(item, least, most));

    /// <summary>The values of a list option, or the defaults if it was not given.</summary>
    public static T[] ListOr<T>(this ParseResult parsed, Option<T[]> option, IEnumerable<T> defaults) =>
        parsed.GetValue(option) is { Length: > 0 } given ? given : [.. defaults];

    public static Option<string> Choice(string name, string description, IEnumerable<string> choices) =>
        Parsed(name, string.Join("|", choices), description, text => Choose(text, choices));

    public static Argument<string> Subject(string description, params string[] choices) =>
        new(string.Join("|", choices))
        {
            Description = description,
            CustomParser = result => Catching(result, "", text => Choose(text, choices)),
        };

    public static Option<string> OutputFile() =>
        new("--output", "-o") { HelpName = "FILE", Description = "Write to this file instead of standard output." };

    public static Option<bool> Relative() =>
        new("--relative") { Description = "Minimise the relative error. Needs a positive delta." };

    public static Option<ExactNumber> BaseQ() =>
        Number("--base-q", "Q0", "Derive a URA from the BURA for this smaller q: 0 gives the 0-URA, and more a 1-URA.");

    /// <summary>The specification that the values of the usual options stand for.</summary>
    public static EntrySpecification Specify(
        ExactNumber alpha,
        ExactNumber q,
        ExactNumber delta,
        int degree,
        bool relative,
        ExactNumber? baseQ)
    {
        EntryKind kind = (relative, baseQ) switch
        {
            (false, null) => EntryKind.Bura,
            (false, { IsZero: true }) => EntryKind.Ura0,
            (false, _) => EntryKind.Ura1,
            (true, null) => EntryKind.Relative,
            (true, _) => throw new UsageException(
                "A URA is derived from an absolute approximation. Leave out --relative or --base-q."),
        };
        return new EntrySpecification(kind, alpha, q, delta, degree, kind == EntryKind.Ura1 ? baseQ : null);
    }

    private static Option<T[]> List<T>(string name, string description, Func<string, IEnumerable<T>> parseItem) =>
        Parsed<T[]>(name, "LIST", description, text => [.. SplitList(text).SelectMany(parseItem).Distinct()]);

    private static Option<T> Parsed<T>(string name, string placeholder, string description, Func<string, T> parse) =>
        new(name)
        {
            HelpName = placeholder,
            Description = description,
            Arity = ArgumentArity.ExactlyOne,
            CustomParser = result => Catching(result, name + ": ", parse),
        };

    private static T? Catching<T>(ArgumentResult result, string prefix, Func<string, T> parse)
    {
        try
        {
            return parse(result.Tokens[0].Value);
        }
        catch (Exception problem) when (problem is PrecomputeException or UsageException)
        {
            result.AddError(prefix + problem.Message);
            return default;
        }
    }

    private static string Choose(string text, IEnumerable<string> choices) =>
        choices.FirstOrDefault(choice => choice.Equals(text, StringComparison.OrdinalIgnoreCase))
        ?? throw Mistake(text, $"is not known. Choose from {string.Join(", ", choices)}.");

    private static UsageException Mistake(string text, string complaint) =>
        new($"{PrecomputeException.Quote(text)} {complaint}");

    private static string[] SplitList(string text) => text.Split(',', LongestList);

    private static int ParseInteger(string text, int least, int most) =>
        Numbers.Whole(text, least, most) ?? throw Mistake(text, $"is not a whole number from {least} to {most}.");

    private static IEnumerable<int> ParseRange(string text, int least, int most)
    {
        string[] ends = text.Split("..", 2);
        int first = ParseInteger(ends[0], least, most);
        return Enumerable.Range(first, ParseInteger(ends[^1], first, most) - first + 1);
    }
}
