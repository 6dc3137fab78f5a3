using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.Text.RegularExpressions;
using PeterO.Numbers;

namespace Bura.Precompute;

/// <summary>
/// The two spellings of a name. Types are <c>Q000.D8.A50.K6</c>, <c>Ura0.Q100.D0.A25.K5</c>, <c>Ura1.QQ11.D6.A75.K4</c>
/// and <c>Relative.D10.A375.K16</c>, below <c>Bura</c>. Short names are <c>q000d8a50k6</c>, <c>ura0-q100d0a25k5</c>,
/// <c>qq11d6a75k4</c> and <c>relative-d10a375k16</c>.
/// </summary>
public static class EntryNames
{
    // Over twice the longest true name. A longer text is refused unread.
    private const int LongestName = 200;

    private static readonly Regex LooseSegment = new("ura[01]|relative|[a-z]+[0-9]*|[^a-z._-]+");

    /// <summary>Reads either spelling, in any letter case, with or without <c>Bura.</c> in front.</summary>
    /// <exception cref="PrecomputeException">The name stands for no entry.</exception>
    public static EntrySpecification Parse(string name)
    {
        string lower = name.Length > LongestName ? "" : name.Trim().ToLowerInvariant();
        List<string> segments = [.. LooseSegment.Matches(lower).Cast<Match>().Select(match => Capitalise(match.Value))];
        if (segments.FirstOrDefault() == "BURA")
        {
            segments.RemoveAt(0);
        }

        if (segments.FirstOrDefault()?.StartsWith("QQ", StringComparison.Ordinal) == true)
        {
            segments.Insert(0, "Ura1");
        }

        return TryParseSegments(segments, out EntrySpecification? specification, out NameError? error)
            ? specification
            : throw PrecomputeException.Because(
                PrecomputeFault.BadName,
                $"{PrecomputeException.Quote(name)} names no approximation.",
                error.Message);
    }

    /// <summary>
    /// Reads the segments of a type's name that follow <c>Bura</c>. An entry has exactly one such spelling.
    /// </summary>
    public static bool TryParseSegments(
        IReadOnlyList<string> segments,
        [NotNullWhen(true)] out EntrySpecification? specification,
        [NotNullWhen(false)] out NameError? error)
    {
        var reader = new NameReader(segments);
        try
        {
            specification = reader.Read();
            error = null;
            return true;
        }
        catch (PrecomputeException problem)
        {
            specification = null;
            error = new NameError(reader.Position, problem.Message);
            return false;
        }
    }

    /// <summary>
    /// The segments of the type's name below <c>Bura</c>, or null if no name can spell the parameters (δ = 3e-5, α =
    /// 1/3).
    /// </summary>
    public static IReadOnlyList<string>? Segments(EntrySpecification specification)
    {
        string?[] head = specification.Kind switch
        {
            EntryKind.Ura0 => ["Ura0", QSegment(specification.Q)],
            EntryKind.Ura1 => ["Ura1", PairSegment(specification)],
            EntryKind.Relative => specification.Q.IsZero ? ["Relative"] : ["Relative", QSegment(specification.Q)],
            _ => [QSegment(specification.Q)],
        };
        string degree = "K" + specification.Degree.ToString(CultureInfo.InvariantCulture);
        string?[] all = [.. head, DeltaSegment(specification.Delta), AlphaSegment(specification.Alpha), degree];
        return all.Contains(null) ? null : [.. all.OfType<string>()];
    }

    /// <summary>
    /// The type's name below <c>Bura</c>, such as <c>Q000.D8.A50.K6</c>; or null, as for <see cref="Segments"/>.
    /// </summary>
    public static string? TypeName(EntrySpecification specification) =>
        Segments(specification) is { } segments ? string.Join(".", segments) : null;

    /// <summary>The short name, such as <c>q000d8a50k6</c>; or null, as for <see cref="Segments"/>.</summary>
    public static string? ShortName(EntrySpecification specification) => TypeName(specification)
        ?.Replace("Ura1.", "")
        .Replace("Ura0.", "ura0-")
        .Replace("Relative.", "relative-")
        .Replace(".", "")
        .ToLowerInvariant();

    private static string Capitalise(string segment) => segment is "ura0" or "ura1" or "relative"
        ? char.ToUpperInvariant(segment[0]) + segment.Substring(1)
        : segment.ToUpperInvariant();

    private static string? QSegment(ExactNumber q) =>
        q.Denominator.Equals(EInteger.One) ? "Q" + q.Numerator.ToString().PadLeft(3, '0') : null;

    private static string? PairSegment(EntrySpecification specification)
    {
        char? first = Hundreds(specification.BaseQ);
        char? second = Hundreds(specification.Q.Minus(specification.BaseQ));
        return first is null || second is null ? null : $"QQ{first}{second}";
    }

    private static char? Hundreds(ExactNumber q) => QSegment(q) is ['Q', var digit, '0', '0'] ? digit : null;

    private static string? DeltaSegment(ExactNumber delta)
    {
        string denominator = delta.Denominator.ToString();
        bool isPowerOfTen = delta.Numerator.Equals(EInteger.One) && denominator.TrimEnd('0') == "1";
        int zeros = denominator.Length - 1;
        return delta.IsZero || isPowerOfTen ? "D" + zeros.ToString(CultureInfo.InvariantCulture) : null;
    }

    private static string? AlphaSegment(ExactNumber alpha) => alpha.AsFiniteDecimal() is { IsFinite: true } value
        ? "A" + value.ToPlainString().Substring("0.".Length).PadRight(2, '0')
        : null;
}
