using System.CommandLine;
using System.CommandLine.Parsing;

namespace Bura.Tool;

/// <summary>The kinds of option that the commands share.</summary>
internal static class Options
{
    private const int LongestRange = 1000;

    public static Option<ExactNumber> Number(string name, string placeholder, string description) =>
        Parsed(name, placeholder, description, ExactNumber.Parse);

    public static Option<int?> Integer(string name, string placeholder, string description, int least, int most) =>
        Parsed<int?>(name, placeholder, description, text => ParseInteger(text, least, most));

    public static Option<ExactNumber[]> Numbers(string name, string description) =>
        Parsed<ExactNumber[]>(name, "LIST", description, text => [.. SplitList(text).Select(ExactNumber.Parse).Distinct()]);

    /// <summary>A list of whole numbers and ranges, such as <c>3..8,12</c>.</summary>
    public static Option<int[]> Integers(string name, string description, int least, int most) =>
        Parsed<int[]>(name, "LIST", description, text => [.. SplitList(text).SelectMany(item => ParseRange(item, least, most)).Distinct()]);

    public static Option<string> Choice(string name, string description, IEnumerable<string> choices) =>
        Parsed(name, string.Join("|", choices), description, text => Choose(text, choices));

    public static Argument<string> Subject(string description, params string[] choices) =>
        new(string.Join("|", choices)) { Description = description, CustomParser = result => Catching(result, "", text => Choose(text, choices)) };

    public static Option<string> OutputFile() => new("--output", "-o") { HelpName = "FILE", Description = "Write to this file instead of standard output." };

    public static Option<bool> Relative() => new("--relative") { Description = "Minimise the relative error. Needs a positive delta." };

    public static Option<ExactNumber> BaseQ() =>
        Number("--base-q", "Q0", "Derive a URA from the BURA for this smaller q: 0 gives the 0-URA, and more a 1-URA.");

    /// <summary>The specification that the values of the usual options stand for.</summary>
    public static EntrySpecification Specify(ExactNumber alpha, ExactNumber q, ExactNumber delta, int degree, bool relative, ExactNumber? baseQ)
    {
        if (relative && baseQ is not null)
        {
            throw new PrecomputeException("A URA is derived from an absolute approximation. Leave out --relative or --base-q.");
        }

        EntryKind kind = relative ? EntryKind.Relative : baseQ is null ? EntryKind.Bura : baseQ.IsZero ? EntryKind.Ura0 : EntryKind.Ura1;
        return new EntrySpecification(kind, alpha, q, delta, degree, kind == EntryKind.Ura1 ? baseQ : null);
    }

    private static Option<T> Parsed<T>(string name, string placeholder, string description, Func<string, T> parse) =>
        new(name) { HelpName = placeholder, Description = description, Arity = ArgumentArity.ExactlyOne, CustomParser = result => Catching(result, name + ": ", parse) };

    private static T? Catching<T>(ArgumentResult result, string prefix, Func<string, T> parse)
    {
        try
        {
            return parse(result.Tokens[0].Value);
        }
        catch (PrecomputeException problem)
        {
            result.AddError(prefix + problem.Message);
            return default;
        }
    }

    private static string Choose(string text, IEnumerable<string> choices) =>
        choices.FirstOrDefault(choice => choice.Equals(text, StringComparison.OrdinalIgnoreCase))
        ?? throw new PrecomputeException($"{PrecomputeException.Quote(text)} is not known. Choose from {string.Join(", ", choices)}.");

    private static string[] SplitList(string text) => text.Split(',', LongestRange);

    private static int ParseInteger(string text, int least, int most) =>
        Commands.Numbers.Whole(text, least, most)
        ?? throw new PrecomputeException($"{PrecomputeException.Quote(text)} is not a whole number from {least} to {most}.");

    private static IEnumerable<int> ParseRange(string text, int least, int most)
    {
        string[] ends = text.Split("..", 2);
        int first = ParseInteger(ends[0], least, most);
        return Enumerable.Range(first, ParseInteger(ends[^1], first, most) - first + 1);
    }
}
