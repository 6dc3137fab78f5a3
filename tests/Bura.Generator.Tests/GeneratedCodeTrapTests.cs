using System.Globalization;
using System.Reflection;
using Bura.Generator.Diagnostics;
using Bura.Generator.Emit;
using Bura.Generator.Tests.Harness;
using CsCheck;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Diagnostics;

namespace Bura.Generator.Tests;

/// <summary>The ways in which source generators commonly fail their users.</summary>
public class GeneratedCodeTrapTests
{
    private const string Constants = """
        [Bura.GeneratedBura(Alpha = 0.37, Delta = 1e-3, Degree = 2, Relative = true)] static partial class Kernel { }
        static class Uses { public static double Sum => Bura.Q000.D8.A50.K6.Poles[0]
            + Bura.Ura1.QQ11.D6.A75.K4.Evaluate(0.5) + Kernel.Error; }
        """;

    private const string Libraries =
        "static class Libraries { public static object[] All => new object[] { Bura.Catalogue.Find(\"\"), "
            + "Bura.AnyAlpha.Families }; }";

    [Fact]
    public void TheGeneratorNeedsNoNewerRoslynThanTheNet8Sdk() =>
        Assert.All(
            typeof(BuraGenerator)
                .Assembly.GetReferencedAssemblies()
                .Where(name => name.Name.StartsWith("Microsoft.CodeAnalysis", StringComparison.Ordinal)),
            name => Assert.Equal(new Version(4, 8, 0, 0), name.Version));

    [Fact]
    public void TheGeneratorLoadsOnlyWhatIsPackedOrComesWithTheCompiler()
    {
        string[] packed = ["Bura.Precompute", "Numbers"];
        string[] withTheCompiler =
        [
            "netstandard", "Microsoft.CodeAnalysis", "Microsoft.CodeAnalysis.CSharp", "System.Collections.Immutable",
            "System.Memory",
        ];

        var needed = new[] { typeof(BuraGenerator).Assembly, Assembly.Load("Bura.Precompute") }.SelectMany(assembly =>
            assembly.GetReferencedAssemblies());

        Assert.Equal(packed, needed.Select(name => name.Name).Except(withTheCompiler).Order());
    }

    [Fact]
    public async Task ProjectsThatShareInternalsDoNotConflict()
    {
        const string Grant = "[assembly: System.Runtime.CompilerServices.InternalsVisibleTo(\"User\")] class Twin { }";
        const string Uses = """
            using Bura; using Bura.Q000.D8.A50;
            [GeneratedBura(Alpha = 0.5, Degree = 1)] static partial class Own { }
            /// <summary><see cref="K5"/></summary>
            class Twin { double Sum => K6.Error + K7.Error + Bura.Q000.D8.A50.K8.Error
                + Catalogue.Find("").Error + Own.Error; Twin? Next => null; }
            """;
        var friend = UserProject.Returning("Bura.Q000.D8.A50.K6.Error + Bura.Catalogue.Find(\"\").Error", Grant) with
        {
            Name = "Friend",
        };
        var project = new UserProject(Uses)
        {
            References =
            [
                .. Frameworks.ModernWithRuntime,
                MetadataReference.CreateFromImage(friend.Generate().Emit()),
            ],
        };

        var diagnostics = await project
            .Generate()
            .Compilation.WithAnalyzers([new FriendConflictSuppressor()])
            .GetAllDiagnosticsAsync();

        // The conflict between the user's own two classes is still reported.
        var left = Assert.Single(
            diagnostics, diagnostic => diagnostic is { IsSuppressed: false, Severity: >= DiagnosticSeverity.Warning });
        Assert.Contains("'Twin'", left.GetMessage(CultureInfo.InvariantCulture), StringComparison.Ordinal);
    }

    [Fact]
    public void AnotherProjectsHiddenCopiesAreIgnored()
    {
        var library = UserProject.Returning("Bura.Q000.D8.A50.K6.Error") with { Name = "Library" };
        var project = new UserProject(
            "using Bura.Q000.D8.A50; class Probe { static object Run() => K6.Degree + Bura.Q000.D8.A50.K7.Degree; }")
        {
            References =
            [
                .. Frameworks.ModernWithRuntime,
                MetadataReference.CreateFromImage(library.Generate().Emit()),
            ],
        };

        Assert.Equal(13, project.Generate().Run<int>());
    }

    [Fact]
    public void AnEntryNamedManyTimesIsGeneratedOnce()
    {
        var build = UserProject.Returning(
            "Bura.Q000.D8.A50.K6.Degree + Bura.Q000.D8.A50.K6.Degree + Other.Degree",
            "using static Bura.Q000.D8.A50.K6; class Other { public const int Degree = (int)(Alpha * 2); }").Generate();

        Assert.Equal(["Bura.Q000.D8.A50.K6.g.cs"], build.Requested);
        Assert.Equal(13, build.Run<int>());
    }

    [Theory]
    [InlineData("de-DE")]
    [InlineData("sv-SE")]
    [InlineData("tr-TR")]
    public void TheCultureChangesNothing(string name)
    {
        // Set outright, because a machine without culture data would pass in any case.
        var culture = (CultureInfo)CultureInfo.GetCultureInfo(name).Clone();
        culture.NumberFormat.NumberDecimalSeparator = ",";
        culture.NumberFormat.NegativeSign = "\u2212";
        var project = new UserProject(
            Constants,
            "[Bura.GeneratedBura(Alpha = 0.5, Delta = -1.5e-9, Degree = 2)] partial class Bad { object o = "
                + "Bura.Catalogue.Find(\"\"); }"
        );

        Assert.Equal(OutputIn(CultureInfo.InvariantCulture), OutputIn(culture));

        string[] OutputIn(CultureInfo current)
        {
            var before = CultureInfo.CurrentCulture;
            CultureInfo.CurrentCulture = current;
            try
            {
                var result = project.Generate().Result;
                return
                [
                    .. result.GeneratedSources.Select(source => source.SourceText.ToString()),
                    .. result.Diagnostics.Select(error => error.GetMessage(current)),
                ];
            }
            finally
            {
                CultureInfo.CurrentCulture = before;
            }
        }
    }

    [Fact]
    public void LiteralsCarrySeventeenDigitsSoThatNoFrameworkLosesBits()
    {
        // The double that "R" fails to round-trip on .NET Framework.
        Assert.Equal("0.68228719991739994", Literal.Of(0.6822871999174));

        Gen.Long[0, BitConverter.DoubleToInt64Bits(double.MaxValue)]
            .Select(BitConverter.Int64BitsToDouble)
            .Sample(
                value => SyntaxFactory.ParseToken(Literal.Of(value)).Value is double read && read == value,
                seed: "0000000000aa",
                iter: 2000,
                threads: 1);
    }

    [Theory]
    [InlineData(LanguageVersion.CSharp7_3, OptimizationLevel.Debug)]
    [InlineData(LanguageVersion.CSharp12, OptimizationLevel.Release)]
    public void NothingWarnsOrNeedsANewLanguageOrMindsAShadowedSystem(
        LanguageVersion language, OptimizationLevel optimization)
    {
        const string Shadows = """
            namespace Bura { class System { } }
            namespace App { class System { } class Bura { } /** <summary>Public.</summary> */
                [global::Bura.GeneratedBura(Alpha = 0.5, Degree = 1)] public partial class Open { } }
            """;

        Assert.NotEmpty(
            (new UserProject(Constants, Libraries, Shadows) { Language = language, Optimization = optimization })
                .Generate()
                .Emit());
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void NetStandardGetsConstantsListsAndEvaluateWithoutTheRuntime(bool hasSpans)
    {
        var project = UserProject.Returning("Uses.Sum", Constants);
        var old = project with
        {
            Language = LanguageVersion.CSharp7_3,
            References = hasSpans ? Frameworks.NetStandardWithSpans : Frameworks.NetStandard,
        };

        var build = old.Generate();

        Assert.Equal(project.Generate().Run<double>(), build.Run<double>());
        Assert.Contains(
            hasSpans ? "ReadOnlySpan<double> Poles" : "double[] Poles",
            build.Source("Bura.Q000.D8.A50.K6.g.cs"),
            StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(OptimizationLevel.Release, 0)]
    [InlineData(OptimizationLevel.Debug, 1)]
    public void SpansAndViewsDoNotAllocate(OptimizationLevel optimization, int accessesBeforehand)
    {
        string source = $$"""
            using static Bura.Q000.D8.A50.K6;
            static class Probe
            {
                static double Touch() => Poles[0] + Numerator[1] + View.Evaluate(0.5) + Evaluate(0.5);

                static long Run()
                {
                    // Another entry takes the one-off costs of this load context.
                    Bura.Q000.D8.A50.K5.View.Evaluate(Bura.Q000.D8.A50.K5.Poles[0]);
                    for (int i = 0; i < {{accessesBeforehand}}; i++) Touch();
                    long before = System.GC.GetAllocatedBytesForCurrentThread();
                    for (int i = 0; i < 100; i++) Touch();
                    return System.GC.GetAllocatedBytesForCurrentThread() - before;
                }
            }
            """;

        var build = (new UserProject(source) { Optimization = optimization }).Generate();

        Assert.Equal(0, build.Run<long>());
        Assert.Null(build.Load().GetType("Bura.Q000.D8.A50.K6").TypeInitializer);
    }
}
