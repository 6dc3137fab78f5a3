using System.CommandLine;

namespace Bura.Tool;

/// <summary>Options that take lists, and stand for every combination of their values.</summary>
internal sealed class GridOptions
{
    // A larger grid is a slip of the keyboard, and would run for hours.
    private const int MaxEntries = 10_000;

    private static readonly int[] PapersDegrees = [3, 4, 5, 6, 7, 8];

    private readonly Option<ExactNumber[]> alpha =
        Options.NumberList("--alpha", "Exponents, separated by commas. The default is 0.25,0.5,0.75.");

    private readonly Option<ExactNumber[]> q = Options.NumberList("--q", "Scaled reactions. The default is 0.");

    private readonly Option<ExactNumber[]> delta =
        Options.NumberList("--delta", "Lower ends of the interval. The default is 0.");

    private readonly Option<int[]> degree = Options.Integers(
        "--degree",
        "Degrees and ranges of them. The default is 3..8.",
        1,
        EntrySpecification.MaxDegree);

    private readonly Option<bool> relative = Options.Relative();
    private readonly Option<ExactNumber> baseQ = Options.BaseQ();

    public void AddTo(Command command) =>
        new List<Option> { alpha, q, delta, degree, relative, baseQ }.ForEach(command.Add);

    /// <summary>The combinations, ordered by q, degree, δ and α, as in the paper's tables.</summary>
    public EntrySpecification[] Specify(ParseResult parsed)
    {
        IEnumerable<EntrySpecification> grid =
            from reaction in Values(parsed, q, "0")
            from k in parsed.ListOr(degree, PapersDegrees)
            from lower in Values(parsed, delta, "0")
            from exponent in Values(parsed, alpha, "0.25", "0.5", "0.75")
            select Options.Specify(exponent, reaction, lower, k, parsed.GetValue(relative), parsed.GetValue(baseQ));
        EntrySpecification[] specifications = [.. grid.Take(MaxEntries + 1)];
        return specifications.Length <= MaxEntries
            ? specifications
            : throw new UsageException($"The grid has more than {MaxEntries} entries. Shorten a list.");
    }

    private static ExactNumber[] Values(ParseResult parsed, Option<ExactNumber[]> option, params string[] defaults) =>
        parsed.ListOr(option, defaults.Select(ExactNumber.Parse));
}
