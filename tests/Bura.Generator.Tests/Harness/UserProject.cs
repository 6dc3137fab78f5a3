using System.Diagnostics.CodeAnalysis;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Text;

namespace Bura.Generator.Tests.Harness;

/// <summary>
/// A user's project in memory, as strict as a project can be: nullable, documentation and every warning.
/// </summary>
internal sealed record UserProject(params string[] Sources)
{
    public string Name { get; init; } = "User";

    public MetadataReference[] References { get; init; } = Frameworks.ModernWithRuntime;

    public LanguageVersion Language { get; init; } = LanguageVersion.CSharp12;

    public OptimizationLevel Optimization { get; init; } = OptimizationLevel.Release;

    public DocumentationMode Documentation { get; init; } = DocumentationMode.Diagnose;

    public AdditionalText[] Files { get; init; } = [];

    public OutputKind Output { get; init; } = OutputKind.DynamicallyLinkedLibrary;

    public string CacheFolder { get; init; }

    public CSharpParseOptions ParseOptions => new(Language, Documentation);

    /// <summary>A project whose <c>Probe.Run</c> returns one expression.</summary>
    public static UserProject Returning(string expression, params string[] otherSources) =>
        new([$"static class Probe {{ static object Run() => {expression}; }}", .. otherSources]);

    public static AdditionalText File(string path, string text) => new MemoryText(path, text);

    public CSharpCompilation CreateCompilation() =>
        CSharpCompilation.Create(
            Name,
            Sources.Select(
                (source, i) =>
                    CSharpSyntaxTree.ParseText(source, ParseOptions, $"File{i}.cs", System.Text.Encoding.UTF8)),
            References,
            new CSharpCompilationOptions(
                Output,
                optimizationLevel: Optimization,
                checkOverflow: true,
                warningLevel: 9999,
                nullableContextOptions: Language >= LanguageVersion.CSharp8
                    ? NullableContextOptions.Enable
                    : NullableContextOptions.Disable));

    public GeneratorDriver CreateDriver() => CSharpGeneratorDriver.Create(
        [new BuraGenerator().AsSourceGenerator()],
        Files,
        ParseOptions,
        new BuildProperties(CacheFolder),
        new GeneratorDriverOptions(IncrementalGeneratorOutputKind.None, trackIncrementalGeneratorSteps: true));

    public Build Generate(CancellationToken cancellation = default)
    {
        var driver = CreateDriver()
            .RunGeneratorsAndUpdateCompilation(CreateCompilation(), out var output, out _, cancellation);
        Assert.Null(driver.GetRunResult().Results[0].Exception);
        return new Build(this, driver, output);
    }

    private sealed class MemoryText(string path, string text) : AdditionalText
    {
        public override string Path => path;

        public override SourceText GetText(CancellationToken cancellationToken = default) =>
            text is null ? null : SourceText.From(text);
    }

    private sealed class BuildProperties(string cacheFolder) : AnalyzerConfigOptionsProvider
    {
        public override AnalyzerConfigOptions GlobalOptions { get; } = new Options(cacheFolder);

        public override AnalyzerConfigOptions GetOptions(SyntaxTree tree) => GlobalOptions;

        public override AnalyzerConfigOptions GetOptions(AdditionalText textFile) => GlobalOptions;
    }

    private sealed class Options(string cacheFolder) : AnalyzerConfigOptions
    {
        public override bool TryGetValue(string key, [NotNullWhen(true)] out string value)
        {
            value = key == "build_property.BuraCacheFolder" ? cacheFolder : null;
            return value is not null;
        }
    }
}
