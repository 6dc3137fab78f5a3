using System.Text;

namespace Bura.Files;

/// <summary>
/// Tells a Matrix Market banner from a comment. A misspelt banner must not pass for a comment, or the size line would
/// be read as a value; and a comment must not be refused because it mentions a banner's words.
/// </summary>
internal static class BannerLine
{
    private const string Keyword = "matrixmarket";

    // The letters that a misspelt keyword may have gained or lost.
    private const int MostSlips = 2;

    // No banner is longer, so the rest of a line need not be decoded.
    private const int LongestBanner = 1024;

    private static readonly string[] Declarations =
        ["matrix", "vector", "coordinate", "array", "real", "double", "integer", "pattern", "general", "symmetric"];

    /// <summary>Whether the line is a banner, or a misspelt one.</summary>
    public static bool Matches(ReadOnlySpan<byte> line)
    {
        if (line[0] != '%')
        {
            return false;
        }

        // Prose leaves a blank after the comment sign, and a banner has two signs and no blank.
        bool isSpaced = line.TrimStart((byte)'%') is [var next, ..] && Tokens.IsBlank(next);
        bool hasBannerSigns = !isSpaced && line.StartsWith("%%"u8);
        string[] words = Words(line);
        return words switch
        {
            [Keyword, ..] when hasBannerSigns => true,
            [Keyword, "matrix" or "vector", ..] when !isSpaced => true,
            [Keyword, ..] => words.Skip(1).Take(4).Count(Declarations.Contains) >= 3,

            // This size line is a single number, so nothing later would show the mistake.
            ["vector", "array", _, _] => true,
            [.., "matrix" or "vector", "coordinate" or "array", _, _] =>
                (hasBannerSigns && words.Length <= 5) || ResemblesKeyword(string.Concat(words[..^4])),
            _ => false,
        };
    }

    /// <summary>The words of a line in lower case, without the leading comment signs.</summary>
    public static string[] Words(ReadOnlySpan<byte> line)
    {
        string text = Encoding.UTF8.GetString(line[..Math.Min(line.Length, LongestBanner)]);
        return text.TrimStart('%').ToLowerInvariant().Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
    }

    // A slip leaves one half of the keyword whole.
    private static bool ResemblesKeyword(string text) =>
        Math.Abs(text.Length - Keyword.Length) <= MostSlips
        && (text.StartsWith("matrix", StringComparison.Ordinal) || text.EndsWith("market", StringComparison.Ordinal));
}
