using System.Globalization;
using System.Text.RegularExpressions;

namespace Bura.Package.Tests;

/// <summary>Follows the README as a new user would.</summary>
internal static class Readme
{
    private static readonly string Text = File.ReadAllText(Repository.PathTo("README.md"));

    /// <summary>The word that follows a command, wherever the README has it.</summary>
    public static string[] ArgumentsOf(string command) =>
        [.. Regex.Matches(Text, $@"^{command} (\S+)", RegexOptions.Multiline).Select(line => line.Groups[1].Value)];

    /// <summary>Makes the README's first example the program of a console project, and runs it.</summary>
    public static void AssertExampleRuns(string folder, Func<string[], ProcessResult> dotnet)
    {
        string example = Markdown.Blocks(Text, "csharp")[0];
        File.WriteAllText(Path.Combine(folder, "Program.cs"), example);

        string printed = dotnet(["run"]).EnsureSuccess().Output;

        // It prints an error bound, in the machine's culture.
        Assert.InRange(double.Parse(printed.Replace(',', '.'), CultureInfo.InvariantCulture), double.Epsilon, 0.1);
    }
}
