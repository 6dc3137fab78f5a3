using System.Text.RegularExpressions;
using Bura.Generator.Diagnostics;
using Bura.Generator.Tests.Harness;
using Microsoft.CodeAnalysis;

namespace Bura.Generator.Tests;

/// <summary>Holds docs/typed-constants.md to the generator.</summary>
public class ManualTests
{
    private static readonly string Page = File.ReadAllText(Repository.PathTo("docs/typed-constants.md"));

    [Fact]
    public void EveryDiagnosticHasItsRowAndNoOtherRowExists()
    {
        var rules = typeof(Rules).GetFields().Select(field => (DiagnosticDescriptor)field.GetValue(null));
        var rows = Regex.Matches(Page, @"^\| (BURA[0-9]+) \| ([^|]+)\. \| [^|]+ \| [^|]+ \|$", RegexOptions.Multiline);

        Assert.Equal(
            rules.Select(rule => $"{rule.Id} {rule.Title}"), rows.Select(row => $"{row.Groups[1]} {row.Groups[2]}"));
    }

    [Fact]
    public void EveryExampleCompiles()
    {
        var examples = Regex.Matches(Page, "```csharp\n(.*?)```", RegexOptions.Singleline);

        Assert.NotEmpty(examples);
        Assert.All(
            examples,
            example =>
                (new UserProject(example.Groups[1].Value) { Output = OutputKind.ConsoleApplication })
                    .Generate()
                    .Emit());
    }

    [Fact]
    public void EveryGeneratedMemberIsListed()
    {
        var compilation = UserProject
            .Returning("(Bura.Q000.D8.A50.K1.Error, typeof(Bura.Catalogue), typeof(Bura.AnyAlpha))")
            .Generate()
            .Compilation;
        string[] types = ["Bura.Q000.D8.A50.K1", "Bura.Catalogue", "Bura.AnyAlpha", "Bura.GeneratedBuraAttribute"];

        var members = types.SelectMany(type => compilation.GetTypeByMetadataName(type).GetMembers())
            .Where(member => member is { DeclaredAccessibility: Accessibility.Public, CanBeReferencedByName: true });

        Assert.All(members, member => Assert.Matches($@"`([A-Za-z.]+\.)?{member.Name}[`(]", Page));
    }
}
