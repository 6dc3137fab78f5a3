using System.Collections;
using System.Reflection;
using Bura.Generator.Tests.Harness;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace Bura.Generator.Tests;

public class IncrementalityTests
{
    private const string Uses = """
        [Bura.GeneratedBura(Alpha = 0.37, Degree = 2)] static partial class Kernel { }
        class Uses { object[] All => [Bura.Q000.D8.A50.K6.Error, Bura.Q050.D3.A37.K2.Error,
            Bura.Catalogue.Find(""), Bura.AnyAlpha.Families]; }
        """;

    private static readonly UserProject Project = new(Uses, "class Unrelated { }");

    [Theory]
    [InlineData(1, "class Unrelated { int K6; string Catalogue; int M() => K6 + Catalogue.Length; }")]
    [InlineData(1, "class Unrelated { double Again => Bura.Q000.D8.A50.K6.Alpha; }")]
    [InlineData(0, "// Everything moves down a line.\n" + Uses + " class More { }")]
    public void AnEditThatNamesNothingNewRegeneratesNothing(int file, string edited)
    {
        var (before, after) = Edit(file, edited);

        Assert.Equal(7, after.GeneratedSources.Length);
        Assert.Empty(Regenerated(before, after));
        Assert.All(
            after.TrackedSteps[BuraGenerator.ResolveStep].SelectMany(step => step.Outputs),
            output => Assert.Equal(IncrementalStepRunReason.Cached, output.Reason));
    }

    [Fact]
    public void AnEditInAnotherFileRunsNoOutputStep()
    {
        var (_, after) = Edit(1, "class Unrelated { int field; }");

        Assert.All(
            after.TrackedOutputSteps.SelectMany(steps => steps.Value).SelectMany(step => step.Outputs),
            output => Assert.Equal(IncrementalStepRunReason.Cached, output.Reason));
    }

    [Fact]
    public void NamingAnotherEntryLeavesTheLargeFilesAlone()
    {
        var (before, after) = Edit(1, "class Unrelated { double Other => Bura.Ura0.Q100.D0.A25.K5.Error; }");

        Assert.Contains("Bura.Ura0.Q100.D0.A25.K5.g.cs", Regenerated(before, after));
        Assert.Empty(Regenerated(before, after).Intersect(["Bura.AnyAlpha.g.cs", "Bura.Catalogue.g.cs"]));
    }

    [Fact]
    public void AfterAnySeriesOfEditsTheOutputIsThatOfAFreshBuild()
    {
        string[] pieces =
        [
            "class A { object o = Bura.Q000.D8.A50.K6.Error; }",
            "class B { object o = Bura.Ura0.Q100.D0.A25.K5.Error; }",
            "class C { object o = Bura.Q000.D8.A5.K6.Error; }",
            "class D { object o = Bura.Q000.D0.A001.K20.Error; }",
            "namespace E { using Bura.Q050.D3.A37; class E { object o = K2.Error; } }",
            "[Bura.GeneratedBura(Alpha = 0.37, Degree = 2)] partial class F { }",
        ];
        var random = new Random(1);
        var driver = Project.CreateDriver();

        for (int edit = 0; edit < 25; edit++)
        {
            var project = new UserProject([.. pieces.Where(_ => random.Next(2) == 0)]);
            driver = driver.RunGenerators(project.CreateCompilation());
            Assert.Equal(Output(project.Generate().Result), Output(driver.GetRunResult().Results[0]));
        }

        static string[] Output(GeneratorRunResult result) =>
            [
                .. result
                    .GeneratedSources.Select(source => source.SourceText.ToString())
                    .Concat(result.Diagnostics.Select(error => error.ToString()))
                    .Order(StringComparer.Ordinal),
            ];
    }

    [Fact]
    public void ThePipelineHoldsNoSymbolSyntaxOrCompilation()
    {
        var steps = Project.Generate().Result.TrackedOutputSteps.SelectMany(steps => steps.Value);
        var values = steps
            .SelectMany(step => step.Inputs)
            .Select(input => input.Source.Outputs[input.OutputIndex].Value)
            .ToList();

        Assert.NotEmpty(values);
        Assert.All(
            values.SelectMany(Reachable),
            value =>
                Assert.False(value is ISymbol or SyntaxNode or SyntaxTree or Compilation or Location or SemanticModel));
    }

    private static (GeneratorRunResult Before, GeneratorRunResult After) Edit(int file, string edited)
    {
        var compilation = Project.CreateCompilation();
        var driver = Project.CreateDriver().RunGenerators(compilation);
        var old = compilation.SyntaxTrees[file];
        var changed = compilation.ReplaceSyntaxTree(
            old, CSharpSyntaxTree.ParseText(edited, Project.ParseOptions, old.FilePath));
        return (driver.GetRunResult().Results[0], driver.RunGenerators(changed).GetRunResult().Results[0]);
    }

    // The driver hands back the very same text object unless the emitter ran again.
    private static IEnumerable<string> Regenerated(GeneratorRunResult before, GeneratorRunResult after) =>
        after
            .GeneratedSources.Where(source =>
                !before.GeneratedSources.Any(old => ReferenceEquals(old.SourceText, source.SourceText)))
            .Select(source => source.HintName);

    private static IEnumerable<object> Reachable(object value) => value switch
    {
        null or string or Enum or double or int or bool => [],
        IEnumerable items => items.Cast<object>().SelectMany(Reachable),
        _ when value.GetType().Namespace.StartsWith("Microsoft", StringComparison.Ordinal) => [value],
        _ => value.GetType().GetFields(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic)
            .Where(field => !field.FieldType.IsPrimitive)
            .SelectMany(field => Reachable(field.GetValue(value))),
    };
}
