using Microsoft.CodeAnalysis;

namespace Bura.Generator.Models;

/// <summary>
/// What the user's project can compile. It stands in for the compilation, which changes at every keystroke.
/// </summary>
internal sealed record TargetFeatures(ListStorage Lists, bool HasRuntime)
{
    public static TargetFeatures Of(Compilation compilation)
    {
        if (!HasPublicType(compilation, "System.ReadOnlySpan`1"))
        {
            return new TargetFeatures(ListStorage.ArrayCopy, HasRuntime: false);
        }

        bool literalsAreFree = compilation.Options.OptimizationLevel == OptimizationLevel.Release
            && compilation.GetTypesByMetadataName("System.Runtime.CompilerServices.RuntimeHelpers")
                .Any(static type => !type.GetMembers("CreateSpan").IsEmpty);
        var lists = literalsAreFree ? ListStorage.LiteralSpan : ListStorage.CachedSpan;
        return new TargetFeatures(lists, ReferencesRuntime(compilation));
    }

    public static bool ReferencesRuntime(Compilation compilation) =>
        HasPublicType(compilation, "Bura.ApproximationView");

    private static bool HasPublicType(Compilation compilation, string name) => compilation.GetTypesByMetadataName(name)
        .Any(type => type.DeclaredAccessibility == Accessibility.Public && IsInGlobalAlias(compilation, type));

    // A reference under an extern alias cannot be reached through global::.
    private static bool IsInGlobalAlias(Compilation compilation, INamedTypeSymbol type)
    {
        var reference = compilation.GetMetadataReference(type.ContainingAssembly);
        return reference?.Properties.Aliases is not { IsEmpty: false } aliases || aliases.Contains("global");
    }
}
