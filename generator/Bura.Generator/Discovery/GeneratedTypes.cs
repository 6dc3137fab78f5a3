using Microsoft.CodeAnalysis;

namespace Bura.Generator.Discovery;

/// <summary>Tells the types that this generator writes from the user's own.</summary>
internal static class GeneratedTypes
{
    public static bool IsGenerated(INamedTypeSymbol type)
    {
        if (type is not { DeclaredAccessibility: Accessibility.Internal, ContainingType: null })
        {
            return false;
        }

        string[] container = type.ContainingNamespace.ToDisplayString().Split('.');
        return container is [Vocabulary.Root]
            ? type.Name is Vocabulary.Catalogue or Vocabulary.AnyAlpha or AttributeReader.TypeName
            : Vocabulary.LooksLikeDegree(type.Name) && NameGrammar.CanFollow(container, type.Name);
    }

    /// <summary>
    /// Another project's copy may be an empty placeholder, so it never stands in for this project's own.
    /// </summary>
    public static bool IsFromAnotherProject(INamedTypeSymbol type, Compilation compilation) =>
        !SymbolEqualityComparer.Default.Equals(type.ContainingAssembly, compilation.Assembly) && IsGenerated(type);

    /// <summary>Whether a full name leads to a type or a namespace that exists without this generator.</summary>
    public static bool IsTaken(string[] fullName, Compilation compilation)
    {
        bool IsUsers(INamedTypeSymbol type) =>
            !IsFromAnotherProject(type, compilation)
            && compilation.IsSymbolAccessibleWithin(type, compilation.Assembly);

        var container = compilation.GlobalNamespace;
        foreach (string part in fullName)
        {
            if (container.GetTypeMembers(part).Any(IsUsers))
            {
                return true;
            }

            if (container.GetMembers(part).OfType<INamespaceSymbol>().FirstOrDefault() is not { } inner)
            {
                return false;
            }

            if (Vocabulary.LooksLikeType(part))
            {
                return true;
            }

            container = inner;
        }

        return true;
    }
}
