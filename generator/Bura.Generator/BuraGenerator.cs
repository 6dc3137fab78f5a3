using Bura.Generator.Diagnostics;
using Bura.Generator.Discovery;
using Bura.Generator.Emit;
using Bura.Generator.Models;
using Bura.Generator.Resolution;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;

namespace Bura.Generator;

/// <summary>
/// Makes the approximations that a project names exist. Locations go only to the diagnostics,
/// so code that merely moves regenerates nothing.
/// </summary>
[Generator(LanguageNames.CSharp)]
public sealed class BuraGenerator : IIncrementalGenerator
{
    internal const string ResolveStep = "Resolve";

    /// <inheritdoc/>
    public void Initialize(IncrementalGeneratorInitializationContext context)
    {
        context.RegisterPostInitializationOutput(static output => output.AddSource($"Bura.{AttributeReader.TypeName}.g.cs", AttributeEmitter.Emit()));

        var mentions = FindMentions(context.SyntaxProvider);
        var target = context.CompilationProvider.Select(static (compilation, _) => Target.Of(compilation));
        var files = context.AdditionalTextsProvider.Where(DataFile.IsOne).Select(DataFile.Read);
        var outcomes = Resolve(mentions, files, context.AnalyzerConfigOptionsProvider.Select(static (options, _) => DiskCache.Of(options)));

        context.RegisterSourceOutput(outcomes.Combine(target), static (output, input) => AddEntry(output, input.Left, input.Right));
        RegisterIndex(context, mentions);
        RegisterLibrary(context, mentions, target, Vocabulary.Catalogue, static cancellation => CatalogueEmitter.Emit(EmbeddedData.Catalogue(cancellation)));
        RegisterLibrary(context, mentions, target, Vocabulary.AnyAlpha, static _ => AnyAlphaEmitter.Emit(EmbeddedData.Families()));

        var failures = Gather(outcomes.Where(static outcome => outcome.Failure is not null));
        context.RegisterSourceOutput(mentions.Combine(failures).Combine(target), static (output, input) => Report(output, input.Left.Left, input.Left.Right, input.Right));
        context.RegisterSourceOutput(files.Where(static file => file.Problem is not null), static (output, file) => output.ReportDiagnostic(file.Problem!.ToDiagnostic()));
    }

    private static IncrementalValueProvider<EquatableArray<Mention>> FindMentions(SyntaxValueProvider syntax)
    {
        var names = syntax.CreateSyntaxProvider(
            static (node, _) => NameScanner.IsWorthScanning(node),
            static (file, cancellation) => NameScanner.Scan(file.Node, file.SemanticModel, cancellation));
        var attributes = syntax.ForAttributeWithMetadataName($"Bura.{AttributeReader.TypeName}", static (node, _) => node is TypeDeclarationSyntax, AttributeReader.Read);
        return names.Collect().Combine(attributes.Collect())
            .Select(static (found, _) => found.Left.SelectMany(static inFile => inFile).Concat(found.Right.OfType<Mention>()).ToEquatableArray());
    }

    private static IncrementalValuesProvider<Outcome> Resolve(
        IncrementalValueProvider<EquatableArray<Mention>> mentions, IncrementalValuesProvider<DataFile> files, IncrementalValueProvider<DiskCache?> disk)
    {
        var orders = mentions.Select(static (all, _) => OrdersIn(all)).SelectMany(static (all, _) => all);
        var certified = Gather(files.Where(static file => file.Coefficients is not null).Select(static (file, _) => file.Coefficients!));
        return orders.Combine(certified.Combine(disk))
            .Select(static (input, cancellation) => Resolver.Resolve(input.Left, input.Right.Left, input.Right.Right, cancellation))
            .WithTrackingName(ResolveStep);
    }

    private static void RegisterIndex(IncrementalGeneratorInitializationContext context, IncrementalValueProvider<EquatableArray<Mention>> mentions)
    {
        var classes = mentions.Select(static (all, _) => OrdersIn(all).Select(static order => order.Class.FullName).ToEquatableArray());
        var namespaces = mentions.Select(static (all, _) =>
            all.OfType<Mention.Namespace>().Select(static mention => mention.FullName).Distinct().OrderBy(static name => name, StringComparer.Ordinal).ToEquatableArray());

        // Comments are parsed but not written out only in an editor. Elsewhere they would cost time, or fill the project's XML file.
        var withTooltips = context.ParseOptionsProvider.Select(static (options, _) => options.DocumentationMode == DocumentationMode.Parse);
        context.RegisterSourceOutput(
            classes.Combine(namespaces).Combine(withTooltips),
            static (output, input) => output.AddSource("Bura.Index.g.cs", IndexEmitter.Emit(input.Left.Left, input.Left.Right, input.Right, output.CancellationToken)));
    }

    private static void RegisterLibrary(
        IncrementalGeneratorInitializationContext context,
        IncrementalValueProvider<EquatableArray<Mention>> mentions,
        IncrementalValueProvider<Target> target,
        string name,
        Func<CancellationToken, SourceText> emit)
    {
        var isWanted = mentions.Combine(target).Select((input, _) => input.Right.HasRuntime && input.Left.OfType<Mention.Library>().Any(mention => mention.Name == name));
        context.RegisterSourceOutput(isWanted, (output, wanted) =>
        {
            if (wanted)
            {
                output.AddSource($"Bura.{name}.g.cs", emit(output.CancellationToken));
            }
        });
    }

    private static void AddEntry(SourceProductionContext output, Outcome outcome, Target target)
    {
        if (outcome.Coefficients is { } coefficients)
        {
            output.AddSource(HintName.Of(outcome.Order.Class), EntryEmitter.Emit(outcome.Order.Class, coefficients, target));
        }
    }

    private static void Report(SourceProductionContext output, EquatableArray<Mention> mentions, EquatableArray<Outcome> failures, Target target)
    {
        var problems = mentions.Select(mention => mention switch
        {
            Mention.Mistake mistake => mistake.Problem,
            Mention.Library library when !target.HasRuntime => new Problem(Rules.NeedsRuntime, library.Place, library.Name),
            Mention.Approximation named when failures.FirstOrDefault(failure => failure.Order == named.Order) is { Failure: { } reason } =>
                new Problem(Rules.CannotCompute, named.Place, named.Order.Class.FullName, reason),
            _ => null,
        });
        foreach (var problem in problems.OfType<Problem>())
        {
            output.ReportDiagnostic(problem.ToDiagnostic());
        }
    }

    /// <summary>One order for each class, however often it is named, in an order that edits do not disturb.</summary>
    private static EquatableArray<Order> OrdersIn(EquatableArray<Mention> mentions) => mentions.OfType<Mention.Approximation>()
        .GroupBy(static mention => mention.Order.Class.FullName, static (_, same) => same.First().Order)
        .OrderBy(static order => order.Class.FullName, StringComparer.Ordinal)
        .ToEquatableArray();

    private static IncrementalValueProvider<EquatableArray<T>> Gather<T>(IncrementalValuesProvider<T> values) =>
        values.Collect().Select(static (all, _) => all.ToEquatableArray());
}
