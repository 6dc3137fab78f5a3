using System.Text.RegularExpressions;

namespace Bura.Samples.Tests;

public class ManualTests
{
    public static TheoryData<string> Pages => ["README.md", .. Directory.GetFiles(Repository.PathTo("docs"), "*.md")
        .Select(path => $"docs/{Path.GetFileName(path)}")];

    [Theory]
    [MemberData(nameof(Pages))]
    public void EveryExampleIsTakenFromCodeThatRunsAndEveryLinkLeadsSomewhere(string page)
    {
        string text = File.ReadAllText(Repository.PathTo(page));

        // The generator's tests and the package tests compile the examples of these pages from the pages themselves.
        bool isCompiled = page is "docs/typed-constants.md" or "docs/fsharp-and-visual-basic.md";
        foreach (Match example in Regex.Matches(isCompiled ? "" : text, "```csharp(.*?)```", RegexOptions.Singleline))
        {
            string code =
                Squeeze(Regex.Replace(example.Groups[1].Value, @"^using [\w.]+;$", "", RegexOptions.Multiline));
            Assert.True(
                Sources.Value.Contains(code, StringComparison.Ordinal), $"No test or sample holds:{example.Groups[1]}");
        }

        foreach (Match link in Regex.Matches(text, @"\]\((?!https:)([^)#]*)#?([^)]*)\)"))
        {
            string target = Repository.PathTo(
                link.Groups[1].Length == 0 ? page : Path.Combine(Path.GetDirectoryName(page), link.Groups[1].Value));
            Assert.True(
                Path.Exists(target) && (link.Groups[2].Length == 0 || Anchors(target).Contains(link.Groups[2].Value)),
                $"{link} leads nowhere.");
        }
    }

    private static Lazy<string> Sources { get; } = new(() => Squeeze(string.Concat(new[] { "tests", "samples" }
        .SelectMany(folder => Directory.EnumerateFiles(Repository.PathTo(folder), "*.cs", SearchOption.AllDirectories))
        .Select(File.ReadAllText))));

    private static string Squeeze(string code) => Regex.Replace(code, @"\s", "");

    private static IEnumerable<string> Anchors(string path) =>
        File.ReadLines(path).Where(line => line.StartsWith('#')).Select(
            line => Regex.Replace(line.TrimStart('#', ' ').ToLowerInvariant(), @"[^\w -]", "").Replace(' ', '-'));
}
