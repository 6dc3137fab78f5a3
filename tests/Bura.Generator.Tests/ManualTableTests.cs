using System.Text.RegularExpressions;
using Bura.Generator.Tests.Harness;
using Microsoft.CodeAnalysis;

namespace Bura.Generator.Tests;

/// <summary>Holds the C# in the tables of the README and the manual to the compiler.</summary>
public class ManualTableTests
{
    // The variables that a table may use without declaring them.
    private const string Scope = """
        EllipticOperator a, FractionalSolver solver, SolveReport report, TimeStepper stepper,
        RationalApproximation approximation, double[] f, double[] u, string name,
        double alpha, double reaction, double tolerance, double delta, double q
        """;

    private static readonly string PublicApi = string.Concat(
        Directory
            .GetDirectories(Repository.PathTo("runtime"))
            .SelectMany(folder => Directory.GetFiles(folder, "PublicAPI.*.txt"))
            .Select(File.ReadAllText));

    private static readonly string[] Projects =
    [
        .. new[] { "generator", "precompute", "runtime", "tests" }
            .SelectMany(top => Directory.GetDirectories(Repository.PathTo(top)))
            .Select(Path.GetFileName),
    ];

    public static TheoryData<string> Pages =>
        [
            "README.md",
            .. Directory.GetFiles(Repository.PathTo("docs"), "*.md").Select(path => $"docs/{Path.GetFileName(path)}"),
        ];

    [ExhaustiveTheory]
    [MemberData(nameof(Pages))]
    public void EverySnippetInATableCompiles(string page) =>
        Assert.Empty(Faults(File.ReadAllText(Repository.PathTo(page))));

    [Theory]
    [InlineData("a.Fractional(Q000.D8.A50.K6.Approximation, reaction)")]
    [InlineData("a.Fractional(alpha, AnyAlpha.Families)")]
    [InlineData("a.Evolve(…)")]
    [InlineData("report.Bound")]
    [InlineData("Bura.Q000.D8.A5.K6")]
    [InlineData("SolveAll(f)")]
    public void AWrongSnippetIsCaught(string snippet) => Assert.NotEmpty(Faults($"| problem | `{snippet}` |"));

    private static string[] Faults(string page) =>
    [
        .. page.Split('\n')

            // The rows of the diagnostics show code that is wrong on purpose.
            .Where(row => row.StartsWith('|') && !row.StartsWith("| BURA0", StringComparison.Ordinal))
            .SelectMany(row => Regex.Matches(row, "`([^`]+)`").Select(span => span.Groups[1].Value))
            .SelectMany(snippet => FaultsOf(snippet).Select(fault => $"{snippet}: {fault}")),
    ];

    private static IEnumerable<string> FaultsOf(string snippet)
    {
        // A call with no receiver belongs to the type that its table describes.
        if (Regex.Match(snippet, @"^([A-Z][a-z]\w*)\(.*\)$") is { Success: true } call)
        {
            return Regex.IsMatch(PublicApi, $@"\.{call.Groups[1]}[(<]") ? [] : ["no public method has this name"];
        }

        // What is not a dotted name, with or without arguments, is a word, a file or a command.
        var dotted = Regex.Match(snippet, @"^([A-Za-z]\w*(?:\.[A-Z]\w*)+)(\(.*\))?$");
        string name = dotted.Groups[1].Value;
        bool hasArguments = dotted.Groups[2].Value is not ("" or "(…)");
        bool isRecorded = Regex.IsMatch(PublicApi, $@"\.{Regex.Escape(name)}\b");
        if (!dotted.Success || (!hasArguments && (isRecorded || Projects.Contains(name))))
        {
            return [];
        }

        string statement = hasArguments ? snippet : $"_ = nameof({name})";
        var build = new UserProject(
            $"using Bura; static class Table {{ static void Row({Scope}) {{ {statement}; }} }}").Generate();
        return build.Result.Diagnostics.Concat(build.Compilation.GetDiagnostics())
            .Where(diagnostic => diagnostic.Severity == DiagnosticSeverity.Error)
            .Select(diagnostic => diagnostic.ToString());
    }
}
