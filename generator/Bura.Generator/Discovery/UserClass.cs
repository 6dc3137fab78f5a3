using Bura.Generator.Diagnostics;
using Bura.Generator.Emit;
using Bura.Generator.Models;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Bura.Generator.Discovery;

/// <summary>The class that carries a <c>[GeneratedBura]</c>.</summary>
internal static class UserClass
{
    /// <summary>Why the members cannot be added to it, or null.</summary>
    public static Problem? FindObstacle(TypeDeclarationSyntax declaration, INamedTypeSymbol type)
    {
        foreach (var level in declaration.AncestorsAndSelf().OfType<TypeDeclarationSyntax>())
        {
            if (CureFor(level.Modifiers) is { } cure)
            {
                return new Problem(Rules.CannotExtend, Place.Of(level.Identifier), level.Identifier.ValueText, cure);
            }
        }

        ISymbol[] names = [type, .. type.TypeParameters, .. type.GetMembers()];
        var taken = names.FirstOrDefault(static symbol => EntryEmitter.IsMemberName(symbol.Name));
        if (taken is not { Locations: [{ SourceTree: { } tree } location, ..] })
        {
            return null;
        }

        var place = Place.Of(tree.GetRoot().FindToken(location.SourceSpan.Start));
        return new Problem(Rules.NameIsTaken, place, taken.Name, type.Name);
    }

    public static ClassName NameOf(
        TypeDeclarationSyntax declaration,
        INamedTypeSymbol type,
        CancellationToken cancellation)
    {
        var levels = declaration.AncestorsAndSelf().OfType<TypeDeclarationSyntax>().Reverse();
        bool isDocumented = type.DeclaringSyntaxReferences
            .Any(part => part.GetSyntax(cancellation).GetLeadingTrivia().Any(IsDocumentation));
        return new ClassName(
            type.ContainingNamespace.IsGlobalNamespace ? "" : type.ContainingNamespace.ToDisplayString(),
            levels.Select(HeaderOf).ToEquatableArray(),
            type.ToDisplayString(),
            NeedsSummary: !isDocumented);
    }

    private static string? CureFor(SyntaxTokenList modifiers)
    {
        if (!modifiers.Any(SyntaxKind.PartialKeyword))
        {
            return "Add the 'partial' modifier.";
        }

        return modifiers.Any(SyntaxKind.FileKeyword)
            ? "Remove the 'file' modifier, which hides it from generated code."
            : null;
    }

    private static bool IsDocumentation(SyntaxTrivia trivia) => trivia.Kind()
        is SyntaxKind.SingleLineDocumentationCommentTrivia or SyntaxKind.MultiLineDocumentationCommentTrivia;

    // Built from single tokens, so that no comment or directive of the user's is copied with them.
    private static string HeaderOf(TypeDeclarationSyntax level)
    {
        string keyword = level.IsKind(SyntaxKind.RecordStructDeclaration) ? "record struct" : level.Keyword.Text;
        var parameters = level.TypeParameterList?.Parameters.Select(static parameter => parameter.Identifier.Text);
        string generic = parameters is null ? "" : $"<{string.Join(", ", parameters)}>";
        return $"partial {keyword} {level.Identifier.Text}{generic}";
    }
}
