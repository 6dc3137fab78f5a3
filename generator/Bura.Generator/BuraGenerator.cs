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
        context.RegisterPostInitializationOutput(static output =>
            output.AddSource($"{AttributeReader.FullName}.g.cs", AttributeEmitter.Emit()));

        var mentions = FindMentions(context.SyntaxProvider);
        var target = context.CompilationProvider.Select(static (compilation, _) => TargetFeatures.Of(compilation));
        var files = context.AdditionalTextsProvider.Where(DataFile.IsOne).Select(DataFile.Read);
        var disk = context.AnalyzerConfigOptionsProvider.Select(static (options, _) => DiskCache.Of(options));
        var resolved = Resolve(mentions, files, disk);

        context.RegisterSourceOutput(
            resolved.Combine(target),
            static (output, input) => AddEntry(output, input.Left, input.Right));
        RegisterIndex(context, mentions);
        RegisterLibrary(context, mentions, target, Vocabulary.Catalogue, static cancellation =>
            CatalogueEmitter.Emit(EmbeddedData.Catalogue(cancellation)));
        RegisterLibrary(context, mentions, target, Vocabulary.AnyAlpha, static _ =>
            AnyAlphaEmitter.Emit(EmbeddedData.Families()));

        var failures = Gather(resolved.Where(static order => order.Failure is not null));
        context.RegisterSourceOutput(
            mentions.Combine(failures).Combine(target),
            static (output, input) => Report(output, input.Left.Left, input.Left.Right, input.Right));
        context.RegisterSourceOutput(
            files.Where(static file => file.Problem is not null),
            static (output, file) => output.ReportDiagnostic(file.Problem!.ToDiagnostic()));
        context.RegisterSourceOutput(
            context.SyntaxProvider.CreateSyntaxProvider(RuntimeMembers.LooksLikeOne, RuntimeMembers.Check),
            static (output, problem) => Report(output, problem));
    }

    private static IncrementalValueProvider<EquatableArray<Mention>> FindMentions(SyntaxValueProvider syntax)
    {
        var names = syntax.CreateSyntaxProvider(
            static (node, _) => NameScanner.IsWorthScanning(node),
            static (file, cancellation) => NameScanner.Scan(file.Node, file.SemanticModel, cancellation));
        var attributes = syntax.ForAttributeWithMetadataName(
            AttributeReader.FullName,
            static (node, _) => node is TypeDeclarationSyntax,
            AttributeReader.Read);
        return names.Collect().Combine(attributes.Collect()).Select(static (found, _) =>
            found.Left.SelectMany(static inFile => inFile).Concat(found.Right.OfType<Mention>()).ToEquatableArray());
    }

    private static IncrementalValuesProvider<ResolvedOrder> Resolve(
        IncrementalValueProvider<EquatableArray<Mention>> mentions,
        IncrementalValuesProvider<DataFile> files,
        IncrementalValueProvider<DiskCache?> disk)
    {
        var orders = mentions.Select(static (all, _) => OrdersIn(all)).SelectMany(static (all, _) => all);
        var sound = files.Where(static file => file.Coefficients is not null);
        var certified = Gather(sound.Select(static (file, _) => file.Coefficients!));
        return orders.Combine(certified.Combine(disk))
            .Select(static (input, cancellation) =>
            {
                var (order, (projectFiles, cache)) = input;
                return Resolver.Resolve(order, projectFiles, cache, cancellation);
            })
            .WithTrackingName(ResolveStep);
    }

    private static void RegisterIndex(
        IncrementalGeneratorInitializationContext context,
        IncrementalValueProvider<EquatableArray<Mention>> mentions)
    {
        var classes = mentions.Select(static (all, _) =>
            OrdersIn(all).Select(static order => order.Class.FullName).ToEquatableArray());
        var namespaces = mentions.Select(static (all, _) => NamespacesIn(all));

        // Comments are parsed but not written out only in an editor. Elsewhere they would cost time, or fill the
        // project's XML file.
        var tooltips = context.ParseOptionsProvider.Select(static (options, _) =>
            options.DocumentationMode == DocumentationMode.Parse);
        context.RegisterSourceOutput(classes.Combine(namespaces).Combine(tooltips), static (output, input) =>
        {
            var ((generatedInFull, named), withTooltips) = input;
            var index = IndexEmitter.Emit(generatedInFull, named, withTooltips, output.CancellationToken);
            output.AddSource("Bura.Index.g.cs", index);
        });
    }

    private static void RegisterLibrary(
        IncrementalGeneratorInitializationContext context,
        IncrementalValueProvider<EquatableArray<Mention>> mentions,
        IncrementalValueProvider<TargetFeatures> target,
        string name,
        Func<CancellationToken, SourceText> emit)
    {
        var isWanted = mentions.Combine(target).Select((input, _) =>
            input.Right.HasRuntime && input.Left.OfType<Mention.Library>().Any(mention => mention.Name == name));
        context.RegisterSourceOutput(isWanted, (output, wanted) =>
        {
            if (wanted)
            {
                output.AddSource($"Bura.{name}.g.cs", emit(output.CancellationToken));
            }
        });
    }

    private static void AddEntry(SourceProductionContext output, ResolvedOrder resolved, TargetFeatures target)
    {
        if (resolved is { Coefficients: { } coefficients, Order.Class: var name })
        {
            output.AddSource(HintName.Of(name), EntryEmitter.Emit(name, coefficients, target));
        }
    }

    private static void Report(
        SourceProductionContext output,
        EquatableArray<Mention> mentions,
        EquatableArray<ResolvedOrder> failures,
        TargetFeatures target)
    {
        string? FailureOf(Order order) => failures.FirstOrDefault(failure => failure.Order == order)?.Failure;
        foreach (var mention in mentions)
        {
            Report(output, mention switch
            {
                Mention.Mistake mistake => mistake.Problem,
                Mention.Library library when !target.HasRuntime => new Problem(
                    Rules.NeedsRuntime,
                    library.Place,
                    $"{Vocabulary.Root}.{library.Name}",
                    "name a typed constant such as Bura.Q000.D8.A50.K6"),
                Mention.Approximation named when FailureOf(named.Order) is { } reason =>
                    new Problem(Rules.CannotCompute, named.Place, named.Order.Class.FullName, reason),
                _ => null,
            });
        }
    }

    private static void Report(SourceProductionContext output, Problem? problem)
    {
        if (problem is not null)
        {
            output.ReportDiagnostic(problem.ToDiagnostic());
        }
    }

    /// <summary>One order for each class, however often it is named, in an order that edits do not disturb.</summary>
    private static EquatableArray<Order> OrdersIn(EquatableArray<Mention> mentions) => mentions
        .OfType<Mention.Approximation>()
        .GroupBy(static mention => mention.Order.Class.FullName, static (_, same) => same.First().Order)
        .OrderBy(static order => order.Class.FullName, StringComparer.Ordinal)
        .ToEquatableArray();

    private static EquatableArray<string> NamespacesIn(EquatableArray<Mention> mentions) => mentions
        .OfType<Mention.Namespace>()
        .Select(static mention => mention.FullName)
        .Distinct()
        .OrderBy(static name => name, StringComparer.Ordinal)
        .ToEquatableArray();

    private static IncrementalValueProvider<EquatableArray<T>> Gather<T>(IncrementalValuesProvider<T> values) =>
        values.Collect().Select(static (all, _) => all.ToEquatableArray());
}
