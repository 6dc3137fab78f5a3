using System.Runtime.CompilerServices;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Bura.Generator.Discovery;

/// <summary>
/// Turns a name as written into the full names that it could mean. The compiler binds what exists already;
/// what is still to be generated is looked up here, through aliases, enclosing namespaces and using directives.
/// </summary>
internal sealed class NameExpander(SemanticModel model, CancellationToken cancellation)
{
    private static readonly ConditionalWeakTable<Compilation, List<UsingDirectiveSyntax>> GlobalUsings = new();

    /// <summary>
    /// Each result ends with the written parts after the head; what the head stands for comes before them.
    /// </summary>
    public List<string[]> Expand(DottedName name)
    {
        var rest = name.Parts.Skip(1).Select(static part => part.Identifier.ValueText).ToList();
        return [.. ExpandHead(name).Select(head => (string[])[.. head, .. rest])];
    }

    /// <summary>The names after <c>using static</c> that are in force at a node.</summary>
    public IEnumerable<DottedName> StaticImportsAt(SyntaxNode node) => ScopesOf(node)
        .SelectMany(DirectivesOf)
        .Where(static directive => directive.StaticKeyword.IsKind(SyntaxKind.StaticKeyword))
        .Select(DottedName.Of)
        .OfType<DottedName>();

    /// <summary>What the compiler makes of a node, which for a global using directive may be in another file.</summary>
    public SymbolInfo Bind(SyntaxNode node)
    {
        bool isHere = node.SyntaxTree == model.SyntaxTree;
        return (isHere ? model : model.Compilation.GetSemanticModel(node.SyntaxTree)).GetSymbolInfo(node, cancellation);
    }

    private List<string[]> ExpandHead(DottedName name)
    {
        if (name.Head.Identifier.IsKind(SyntaxKind.GlobalKeyword))
        {
            return [[]];
        }

        // Numerical code is full of names like k1 and A2, and binding them would cost time at every keystroke.
        if (name.Head.Identifier.ValueText != Vocabulary.Root && LookUp(name, rival: null).Count == 0)
        {
            return [];
        }

        var info = Bind(name.Head);
        bool isInaccessible = info.CandidateReason == CandidateReason.Inaccessible;
        var symbol = info.Symbol ?? (isInaccessible ? null : info.CandidateSymbols.FirstOrDefault());
        return symbol switch
        {
            null or IErrorTypeSymbol => LookUp(name, rival: null),
            INamespaceSymbol => [FullNameOf(symbol)],
            INamedTypeSymbol type when GeneratedTypes.IsFromAnotherProject(type, model.Compilation) =>
                [FullNameOf(symbol)],

            // The catalogue's placeholders always exist, so one of them in a nearer scope will hide the user's type.
            INamedTypeSymbol { ContainingType: null } when Vocabulary.LooksLikeDegree(name.Head.Identifier.ValueText) =>
                LookUp(name, FullNameOf(symbol.ContainingSymbol)),
            _ => [],
        };
    }

    /// <summary>Searches the scopes from the innermost outwards, as the compiler will once the types exist.</summary>
    /// <param name="name">The name as written.</param>
    /// <param name="rival">A namespace that has a type of this name already. The search ends there.</param>
    private List<string[]> LookUp(DottedName name, string[]? rival)
    {
        string head = name.Head.Identifier.ValueText;
        var ownDirective = name.Whole.FirstAncestorOrSelf<UsingDirectiveSyntax>();
        foreach (var scope in ScopesOf(name.Whole))
        {
            // Directives of one scope do not see each other, which also keeps this recursion finite.
            var directives = ownDirective?.Parent == scope ? [] : DirectivesOf(scope);
            if (directives.Find(directive => directive.Alias?.Name.Identifier.ValueText == head) is { } alias)
            {
                return ExpandDirective(alias);
            }

            foreach (var containers in ContainersOf(scope, Vocabulary.LooksLikeType(head) ? directives : []))
            {
                if (rival is not null && containers.Exists(container => container.SequenceEqual(rival)))
                {
                    return [];
                }

                if (containers.FindAll(container => CouldContain(container, name)) is { Count: > 0 } found)
                {
                    return found.ConvertAll(container => (string[])[.. container, head]);
                }
            }
        }

        return [];
    }

    /// <summary>The namespaces that one scope opens, in groups of equal priority.</summary>
    private IEnumerable<List<string[]>> ContainersOf(SyntaxNode scope, List<UsingDirectiveSyntax> directives)
    {
        string[] enclosing = NamespaceOf(scope);
        yield return [enclosing];
        yield return [.. directives.Where(ImportsNamespace).SelectMany(ExpandDirective)];

        // 'namespace A.B.C' is also inside A.B and A.
        for (int length = enclosing.Length - 1; length > NamespaceOf(scope.Parent).Length; length--)
        {
            yield return [[.. enclosing.Take(length)]];
        }
    }

    /// <summary>
    /// Whether an unbound name is likely to be ours in this namespace. It could also be another generator's,
    /// whose output no generator can see, so a lone look-alike is not enough.
    /// </summary>
    private static bool CouldContain(string[] container, DottedName name)
    {
        if (container is not [Vocabulary.Root, ..])
        {
            return false;
        }

        string head = name.Head.Identifier.ValueText;
        string? next = name.Parts.Count > 1 ? name.Parts[1].Identifier.ValueText : null;
        if (next is null && !name.CanBeTypeAlone)
        {
            return false;
        }

        bool continuesLikeOurs = next is null or "" || Vocabulary.LooksLikePart(next);
        return head switch
        {
            Vocabulary.Catalogue => container.Length == 1 && (next is null || Vocabulary.BeginsCatalogueMember(next)),
            Vocabulary.AnyAlpha => container.Length == 1,
            _ => NameGrammar.CanFollow(container, head) && (Vocabulary.LooksLikeDegree(head) || continuesLikeOurs),
        };
    }

    private List<string[]> ExpandDirective(UsingDirectiveSyntax directive) =>
        DottedName.Of(directive) is { } name ? Expand(name) : [];

    private List<UsingDirectiveSyntax> DirectivesOf(SyntaxNode scope)
    {
        if (scope is BaseNamespaceDeclarationSyntax declaration)
        {
            return [.. declaration.Usings];
        }

        var globalUsings = GlobalUsings.GetValue(model.Compilation, compilation =>
        [
            .. compilation.SyntaxTrees
                .SelectMany(tree => tree.GetCompilationUnitRoot(cancellation).Usings)
                .Where(static directive => directive.GlobalKeyword.IsKind(SyntaxKind.GlobalKeyword)),
        ]);
        return [.. ((CompilationUnitSyntax)scope).Usings.Union(globalUsings)];
    }

    private static IEnumerable<SyntaxNode> ScopesOf(SyntaxNode node) =>
        node.Ancestors().Where(static scope => scope is BaseNamespaceDeclarationSyntax or CompilationUnitSyntax);

    private static bool ImportsNamespace(UsingDirectiveSyntax directive) =>
        directive.Alias is null && directive.StaticKeyword.IsKind(SyntaxKind.None);

    private static string[] NamespaceOf(SyntaxNode? scope)
    {
        if (scope is not BaseNamespaceDeclarationSyntax declaration)
        {
            return [];
        }

        var parts = declaration.Name.DescendantTokens().Where(static token => token.IsKind(SyntaxKind.IdentifierToken));
        return [.. NamespaceOf(scope.Parent), .. parts.Select(static token => token.ValueText)];
    }

    private static string[] FullNameOf(ISymbol symbol) => symbol is INamespaceSymbol { IsGlobalNamespace: true }
        ? []
        : [.. FullNameOf(symbol.ContainingSymbol), symbol.Name];
}
