using Microsoft.CodeAnalysis;

namespace Bura.Generator.Models;

/// <summary>How the lists of an approximation are stored and returned.</summary>
internal enum ListStorage
{
    /// <summary>A span straight over the assembly's data.</summary>
    LiteralSpan,

    /// <summary>A span over an array made once, where a span over a literal would allocate at each access.</summary>
    CachedSpan,

    /// <summary>A new array each time, where there are no spans.</summary>
    ArrayCopy,
}

/// <summary>What the user's project can compile. It stands in for the compilation, which changes at every keystroke.</summary>
internal sealed record Target(ListStorage Lists, bool HasRuntime)
{
    public static Target Of(Compilation compilation)
    {
        if (!HasPublicType(compilation, "System.ReadOnlySpan`1"))
        {
            return new Target(ListStorage.ArrayCopy, HasRuntime: false);
        }

        bool literalsAreFree = compilation.Options.OptimizationLevel == OptimizationLevel.Release
            && compilation.GetTypesByMetadataName("System.Runtime.CompilerServices.RuntimeHelpers").Any(static type => !type.GetMembers("CreateSpan").IsEmpty);
        return new Target(literalsAreFree ? ListStorage.LiteralSpan : ListStorage.CachedSpan, HasPublicType(compilation, "Bura.ApproximationView"));
    }

    private static bool HasPublicType(Compilation compilation, string name) =>
        compilation.GetTypesByMetadataName(name).Any(type => type.DeclaredAccessibility == Accessibility.Public && IsInGlobalAlias(compilation, type));

    // A reference under an extern alias cannot be reached through global::.
    private static bool IsInGlobalAlias(Compilation compilation, INamedTypeSymbol type) =>
        compilation.GetMetadataReference(type.ContainingAssembly)?.Properties.Aliases is not { IsEmpty: false } aliases || aliases.Contains("global");
}
