using Microsoft.CodeAnalysis;

namespace Bura.Generator.Tests.Harness;

/// <summary>The sets of references that users compile against.</summary>
internal static class Frameworks
{
    public static MetadataReference[] Modern { get; } =
        Load(
            Path.GetDirectoryName(typeof(object).Assembly.Location),
            "System.Private.CoreLib", "System.Runtime", "System.Memory", "System.Collections");

    public static MetadataReference[] ModernWithRuntime { get; } =
    [.. Modern, .. Load(AppContext.BaseDirectory, "Bura.Runtime")];

    public static MetadataReference[] NetStandard { get; } =
        Load(Path.Combine(AppContext.BaseDirectory, "netstandard2.0"), "netstandard");

    public static MetadataReference[] NetStandardWithSpans { get; } =
        [.. NetStandard, .. Load(Path.Combine(AppContext.BaseDirectory, "netstandard2.0"), "System.Memory")];

    private static MetadataReference[] Load(string folder, params string[] names) =>
        [.. names.Select(name => MetadataReference.CreateFromFile(Path.Combine(folder, name + ".dll")))];
}
