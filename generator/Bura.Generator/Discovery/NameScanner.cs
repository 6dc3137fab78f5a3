using Bura.Generator.Models;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Bura.Generator.Discovery;

/// <summary>Finds every place where a file names something that the generator provides.</summary>
internal static class NameScanner
{
    /// <summary>
    /// Roslyn asks this once for each version of a file, so files without a look-alike cost nothing afterwards.
    /// </summary>
    public static bool IsWorthScanning(SyntaxNode node) => node is CompilationUnitSyntax && NamesIn(node).Any();

    public static EquatableArray<Mention> Scan(SyntaxNode root, SemanticModel model, CancellationToken cancellation)
    {
        var expander = new NameExpander(model, cancellation);
        var mentions = new List<Mention>();
        foreach (var name in NamesIn(root))
        {
            cancellation.ThrowIfCancellationRequested();
            foreach (string[] expanded in expander.Expand(name))
            {
                // A part is empty while the user is typing it.
                string[] fullName = [.. expanded.TakeWhile(static part => part.Length > 0)];
                if (fullName is [Vocabulary.Root, var first, ..]
                    && Vocabulary.LooksLikeOurs(first)
                    && !GeneratedTypes.IsTaken(fullName, model.Compilation))
                {
                    int implied = expanded.Length - name.Parts.Count;
                    Place PlaceOfPart(int index) => Place.Of(name.Parts[Math.Max(0, index - implied)]);
                    var mention = NameGrammar.Read(fullName, PlaceOfPart);

                    // A wrong name in a comment is the compiler's to warn about; it must not break the build.
                    if (mention is not Mention.Mistake || !name.Whole.IsPartOfStructuredTrivia())
                    {
                        mentions.Add(mention);
                    }
                }
            }
        }

        return mentions.ToEquatableArray();
    }

    private static IEnumerable<DottedName> NamesIn(SyntaxNode root)
    {
        foreach (var token in root.DescendantTokens(descendIntoTrivia: true))
        {
            if (token.Parent is IdentifierNameSyntax identifier
                && DottedName.StartingAt(identifier) is { } name
                && name.Parts.Any(static part => Vocabulary.LooksLikeOurs(part.Identifier.ValueText)))
            {
                yield return name;
            }
        }
    }
}
