using System.CommandLine;

namespace Bura.Tool;

/// <summary>Options that take lists, and stand for every combination of their values.</summary>
internal sealed class GridOptions
{
    private const int MaxEntries = 10_000;

    private readonly Option<ExactNumber[]> alpha = Options.Numbers("--alpha", "Exponents, separated by commas. The default is 0.25,0.5,0.75.");
    private readonly Option<ExactNumber[]> q = Options.Numbers("--q", "Scaled reactions. The default is 0.");
    private readonly Option<ExactNumber[]> delta = Options.Numbers("--delta", "Lower ends of the interval. The default is 0.");
    private readonly Option<int[]> degree = Options.Integers("--degree", "Degrees and ranges of them. The default is 3..8.", 1, EntrySpecification.MaxDegree);
    private readonly Option<bool> relative = Options.Relative();
    private readonly Option<ExactNumber> baseQ = Options.BaseQ();

    public void AddTo(Command command) => new List<Option> { alpha, q, delta, degree, relative, baseQ }.ForEach(command.Add);

    /// <summary>The combinations, ordered by q, degree, δ and α, as in the paper's tables.</summary>
    public EntrySpecification[] Specify(ParseResult parsed)
    {
        IEnumerable<EntrySpecification> grid =
            from reaction in Values(parsed, q, "0")
            from k in parsed.GetValue(degree) is { Length: > 0 } given ? given : Enumerable.Range(3, 6)
            from lower in Values(parsed, delta, "0")
            from exponent in Values(parsed, alpha, "0.25", "0.5", "0.75")
            select Options.Specify(exponent, reaction, lower, k, parsed.GetValue(relative), parsed.GetValue(baseQ));
        EntrySpecification[] specifications = [.. grid.Take(MaxEntries + 1)];
        return specifications.Length <= MaxEntries ? specifications : throw new PrecomputeException($"The grid has more than {MaxEntries} entries. Shorten a list.");
    }

    private static ExactNumber[] Values(ParseResult parsed, Option<ExactNumber[]> option, params string[] defaults) =>
        parsed.GetValue(option) is { Length: > 0 } given ? given : [.. defaults.Select(ExactNumber.Parse)];
}
