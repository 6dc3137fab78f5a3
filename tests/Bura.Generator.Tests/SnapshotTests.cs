using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;
using Bura.Generator.Tests.Harness;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace Bura.Generator.Tests;

/// <summary>What is generated is public API, so every change to it must be seen and accepted.</summary>
public class SnapshotTests
{
    [ModuleInitializer]
    internal static void Initialize() => VerifySourceGenerators.Initialize();

    [Fact]
    public Task TypedConstant() =>
        Snapshot(UserProject.Returning("Bura.Q000.D8.A50.K6.Error"), alsoKeep: "Bura.GeneratedBuraAttribute.g.cs");

    [Fact]
    public Task UraInDebug() =>
        Snapshot(
            UserProject.Returning("Bura.Ura1.QQ11.D6.A75.K3.Error") with
            {
                Optimization = OptimizationLevel.Debug,
            });

    [Fact]
    public Task AttributeOnNetStandard() =>
        Snapshot(
            new UserProject(
                "namespace App { partial struct Outer<T> { [Bura.GeneratedBura(Alpha = 0.37, Delta = 1e-2, Degree = "
                    + "2, Relative = true)] partial class Kernel { } } }"
            )
            {
                References = Frameworks.NetStandard,
                Language = LanguageVersion.CSharp7_3,
            });

    // The tables are held to the data files by other tests.
    [Fact]
    public Task LibrariesWithoutTheirTables() =>
        Snapshot(UserProject.Returning("(Bura.Catalogue.Find(\"\"), Bura.AnyAlpha.Families)"))
            .ScrubLines(line => Regex.IsMatch(line, "^ +([0-9]|\\+ \"(q|ura)[q0-9]+d)"))
            .ScrubLinesWithReplace(line =>
                Regex.Replace(line, @"(?<=\.Slice\(0, )[0-9]+|(?<=text = "")[^""]+", "..."));

    private static SettingsTask Snapshot(UserProject project, string alsoKeep = null)
    {
        var build = project.Generate();
        return Verify(build.Driver)
            .UseDirectory("Snapshots")
            .IgnoreGeneratedResult(source =>
                source.HintName != alsoKeep && !build.Requested.Contains(source.HintName));
    }
}
