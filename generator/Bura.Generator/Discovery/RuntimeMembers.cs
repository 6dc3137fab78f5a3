using Bura.Generator.Diagnostics;
using Bura.Generator.Models;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Bura.Generator.Discovery;

/// <summary>
/// Explains a use of <c>Approximation</c> or <c>View</c> in a project without the runtime. They are not generated
/// there, and the compiler would say only that they do not exist.
/// </summary>
internal sealed class RuntimeMembers(SemanticModel model, CancellationToken cancellation)
{
    private const string OtherCure = "use Evaluate, Shifts and Weights, which need no runtime";

    private readonly NameExpander expander = new(model, cancellation);

    public static bool LooksLikeOne(SyntaxNode node, CancellationToken cancellation) =>
        node is IdentifierNameSyntax { Identifier.ValueText: "Approximation" or "View" } name
        && !SyntaxFacts.IsInTypeOnlyContext(name);

    public static Problem? Check(GeneratorSyntaxContext context, CancellationToken cancellation)
    {
        var member = (IdentifierNameSyntax)context.Node;
        bool isMissing = !TargetFeatures.ReferencesRuntime(context.SemanticModel.Compilation)
            && new RuntimeMembers(context.SemanticModel, cancellation).IsOfGeneratedClass(member);
        return isMissing
            ? new Problem(Rules.NeedsRuntime, Place.Of(member), $"The member {member.Identifier.ValueText}", OtherCure)
            : null;
    }

    /// <summary>Whether a class, or one that it derives from, carries <c>[GeneratedBura]</c>.</summary>
    private static bool HasAttribute(ISymbol? symbol) =>
        symbol is INamedTypeSymbol type && (type.GetAttributes().Any(IsOurs) || HasAttribute(type.BaseType));

    private static bool IsOurs(AttributeData attribute) =>
        attribute.AttributeClass?.ToDisplayString() == AttributeReader.FullName;

    private bool IsOfGeneratedClass(IdentifierNameSyntax member)
    {
        if (expander.Bind(member) is not { Symbol: null, CandidateSymbols.IsEmpty: true })
        {
            return false;
        }

        if (member.Parent is MemberAccessExpressionSyntax access && access.Name == member)
        {
            return HasAttribute(expander.Bind(access.Expression).Symbol) || FollowsTypedConstant(access);
        }

        // Alone, the name can come from an enclosing class or from a using directive.
        var enclosing = member.Ancestors().OfType<TypeDeclarationSyntax>();
        return DottedName.StartingAt(member) is not null
            && (enclosing.Any(type => HasAttribute(model.GetDeclaredSymbol(type, cancellation)))
                || expander.StaticImportsAt(member).Any(IsGeneratedClass));
    }

    private bool IsGeneratedClass(DottedName name) =>
        HasAttribute(expander.Bind(name.Whole).Symbol) || BeginsWithTypedConstant(name, name.Parts.Count);

    private bool FollowsTypedConstant(MemberAccessExpressionSyntax access) =>
        access.GetFirstToken().Parent is IdentifierNameSyntax head
        && DottedName.StartingAt(head) is { } name
        && name.Parts.Contains(access.Name)
        && BeginsWithTypedConstant(name, name.Parts.TakeWhile(part => part != access.Name).Count());

    /// <summary>Whether the first so many parts of a name stand for a typed constant.</summary>
    private bool BeginsWithTypedConstant(DottedName name, int parts) => expander.Expand(name)
        .Select(expanded => expanded.Take(expanded.Length - name.Parts.Count + parts).ToArray())
        .Any(fullName => NameGrammar.IsTypedConstant(fullName) && !GeneratedTypes.IsTaken(fullName, model.Compilation));
}
