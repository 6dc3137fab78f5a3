namespace Bura.Precompute;

/// <summary>The approximations that Harizanov, Lazarov, Margenov and Marinov tabulate in arXiv:1910.13865.</summary>
public static class PaperCatalogue
{
    /// <summary>The 360 BURA, 288 0-URA and 144 1-URA, ordered by kind, q, δ, α and k.</summary>
    public static IReadOnlyList<EntrySpecification> Specifications { get; } =
    [
        .. Grid(EntryKind.Bura, 0, 1, 100, 200, 400),
        .. Grid(EntryKind.Ura0, 1, 100, 200, 400),
        .. Grid(EntryKind.Ura1, 200, 400),
    ];

    private static IEnumerable<EntrySpecification> Grid(EntryKind kind, params int[] reactions)
    {
        ExactNumber[] deltas = Numbers("0", "1e-6", "1e-7", "1e-8");
        ExactNumber[] alphas = Numbers("0.25", "0.5", "0.75");
        return
            from q in reactions
            let baseQ = kind == EntryKind.Ura1 ? ExactNumber.FromInteger(q / 2) : null
            from delta in deltas
            from alpha in alphas
            from degree in Enumerable.Range(3, 6)
            select new EntrySpecification(kind, alpha, ExactNumber.FromInteger(q), delta, degree, baseQ);
    }

    private static ExactNumber[] Numbers(params string[] texts) => [.. texts.Select(ExactNumber.Parse)];
}
