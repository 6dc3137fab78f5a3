using System.Globalization;
using System.Reflection;
using System.Runtime.Loader;
using Microsoft.CodeAnalysis;

namespace Bura.Generator.Tests.Harness;

/// <summary>A user's project after the generator has run.</summary>
internal sealed record Build(UserProject Project, GeneratorDriver Driver, Compilation Compilation)
{
    private static readonly string[] AlwaysGenerated = ["Bura.GeneratedBuraAttribute.g.cs", "Bura.Index.g.cs"];

    public GeneratorRunResult Result => Driver.GetRunResult().Results[0];

    /// <summary>The files that exist because the project asked for them.</summary>
    public string[] Requested =>
        [
            .. Result
                .GeneratedSources.Select(source => source.HintName)
                .Except(AlwaysGenerated)
                .Order(StringComparer.Ordinal),
        ];

    public string Source(string hintName) =>
        Result.GeneratedSources.Single(source => source.HintName == hintName).SourceText.ToString();

    /// <summary>The generator's only diagnostic, which must be an error at the given text of the first file.</summary>
    public string SingleError(string id, string at)
    {
        var diagnostic = Assert.Single(Result.Diagnostics);
        Assert.Equal((id, DiagnosticSeverity.Error), (diagnostic.Id, diagnostic.Severity));
        Assert.Equal("File0.cs", diagnostic.Location.GetLineSpan().Path);
        Assert.Equal(
            at,
            Project.Sources[0].Substring(diagnostic.Location.SourceSpan.Start, diagnostic.Location.SourceSpan.Length));
        return diagnostic.GetMessage(CultureInfo.InvariantCulture);
    }

    /// <summary>Compiles, and demands that nothing warns.</summary>
    public byte[] Emit()
    {
        Assert.Empty(Result.Diagnostics);
        using var image = new MemoryStream();
        var result = Compilation.Emit(image, xmlDocumentationStream: Stream.Null);
        Assert.Empty(
            result
                .Diagnostics.Where(diagnostic => diagnostic.Severity >= DiagnosticSeverity.Warning)
                .Select(diagnostic => diagnostic.ToString())
                .ToList());
        return image.ToArray();
    }

    public Assembly Load() => new AssemblyLoadContext(null).LoadFromStream(new MemoryStream(Emit()));

    /// <summary>Calls the project's only method <c>Probe.Run</c>, in whatever namespace.</summary>
    public T Run<T>() => (T)Load().GetTypes().Single(type => type.Name == "Probe")
        .GetMethod("Run", BindingFlags.Static | BindingFlags.Public | BindingFlags.NonPublic)
        .Invoke(null, BindingFlags.DoNotWrapExceptions, null, null, null);
}
