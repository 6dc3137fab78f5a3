using System.Collections.Immutable;
using Bura.Generator.Discovery;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;

namespace Bura.Generator.Diagnostics;

/// <summary>
/// Two projects that share internals each generate their own copy of a type. The compiler rightly takes
/// the local one, and warns; this silences that warning for the generated types only.
/// </summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class FriendConflictSuppressor : DiagnosticSuppressor
{
    private static readonly SuppressionDescriptor OwnCopy =
        new("BURAS01", "CS0436", "Each project has its own copy of the types that Bura.CodeGen generates.");

    /// <inheritdoc/>
    public override ImmutableArray<SuppressionDescriptor> SupportedSuppressions { get; } =
        ImmutableArray.Create(OwnCopy);

    /// <inheritdoc/>
    public override void ReportSuppressions(SuppressionAnalysisContext context)
    {
        foreach (var diagnostic in context.ReportedDiagnostics)
        {
            if (diagnostic.Location.SourceTree is not { } tree)
            {
                continue;
            }

            var node = tree.GetRoot(context.CancellationToken)
                .FindNode(diagnostic.Location.SourceSpan, findInsideTrivia: true, getInnermostNodeForTie: true);
            var symbol = context.GetSemanticModel(tree).GetSymbolInfo(node, context.CancellationToken).Symbol;

            // An attribute's name binds to its constructor.
            if ((symbol as INamedTypeSymbol ?? symbol?.ContainingType) is { } type && GeneratedTypes.IsGenerated(type))
            {
                context.ReportSuppression(Suppression.Create(OwnCopy, diagnostic));
            }
        }
    }
}
