using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Bura.Generator.Discovery;

/// <summary>Identifiers joined by dots, whether in a type, an expression or a <c>cref</c>.</summary>
internal sealed class DottedName
{
    private DottedName(List<IdentifierNameSyntax> parts, SyntaxNode whole)
    {
        Parts = parts;
        Whole = whole;
    }

    public IReadOnlyList<IdentifierNameSyntax> Parts { get; }

    public SyntaxNode Whole { get; }

    public IdentifierNameSyntax Head => Parts[0];

    /// <summary>Whether a type could stand here alone, with no member after it.</summary>
    public bool CanBeTypeAlone => Whole.Parent switch
    {
        UsingDirectiveSyntax or TypeOfExpressionSyntax or XmlCrefAttributeSyntax => true,
        ArgumentSyntax { Parent.Parent: InvocationExpressionSyntax call } =>
            call.Expression is IdentifierNameSyntax { Identifier.Text: "nameof" },
        _ => false,
    };

    /// <summary>
    /// The name that begins at an identifier, or null if the identifier continues or declares something.
    /// </summary>
    public static DottedName? StartingAt(IdentifierNameSyntax head)
    {
        if (!IsStart(head))
        {
            return null;
        }

        var parts = new List<IdentifierNameSyntax> { head };
        SyntaxNode whole = head.Parent is NameMemberCrefSyntax cref ? cref : head;
        while (PartAfter(whole) is IdentifierNameSyntax next)
        {
            parts.Add(next);
            whole = whole.Parent!;
        }

        return whole.Parent is BaseNamespaceDeclarationSyntax ? null : new DottedName(parts, whole);
    }

    /// <summary>The name that a using directive imports or aliases.</summary>
    public static DottedName? Of(UsingDirectiveSyntax directive) =>
        directive.Name?.GetFirstToken().Parent is IdentifierNameSyntax head ? StartingAt(head) : null;

    private static bool IsStart(IdentifierNameSyntax name) => name.Parent switch
    {
        QualifiedNameSyntax parent => parent.Left == name,
        AliasQualifiedNameSyntax parent => parent.Alias == name,
        MemberAccessExpressionSyntax parent => parent.Expression == name,
        NameMemberCrefSyntax parent => parent.Parent is not QualifiedCrefSyntax,
        MemberBindingExpressionSyntax or NameColonSyntax or NameEqualsSyntax => false,
        _ => true,
    };

    private static TypeSyntax? PartAfter(SyntaxNode node) => node.Parent switch
    {
        QualifiedNameSyntax parent when parent.Left == node => parent.Right,
        AliasQualifiedNameSyntax parent when parent.Alias == node => parent.Name,
        MemberAccessExpressionSyntax parent
            when parent.Expression == node && parent.IsKind(SyntaxKind.SimpleMemberAccessExpression) => parent.Name,
        QualifiedCrefSyntax { Member: NameMemberCrefSyntax member } parent when parent.Container == node => member.Name,
        _ => null,
    };
}
