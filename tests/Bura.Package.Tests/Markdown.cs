using System.Text.RegularExpressions;

namespace Bura.Package.Tests;

internal static class Markdown
{
    /// <summary>The text of each fenced block in a language.</summary>
    public static string[] Blocks(string page, string language) =>
        [
            .. Regex
                .Matches(page, $"```{language}\n(.*?)```", RegexOptions.Singleline)
                .Select(block => block.Groups[1].Value),
        ];

    public static string Prose(string page) => Regex.Replace(page, "```.*?```", "", RegexOptions.Singleline);
}
