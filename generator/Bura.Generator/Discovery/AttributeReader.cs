using Bura.Generator.Diagnostics;
using Bura.Generator.Models;
using Bura.Precompute;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Bura.Generator.Discovery;

/// <summary>Reads the arguments of one <c>[GeneratedBura]</c>.</summary>
internal sealed class AttributeReader(AttributeSyntax syntax, Dictionary<string, object?> values)
{
    public const string TypeName = "GeneratedBuraAttribute";
    public const string FullName = $"{Vocabulary.Root}.{TypeName}";

    /// <summary>Returns null where the compiler has an error of its own to report.</summary>
    public static Mention? Read(GeneratorAttributeSyntaxContext context, CancellationToken cancellation)
    {
        var attribute = context.Attributes[0];
        if (context.TargetNode is not TypeDeclarationSyntax declaration
            || context.TargetSymbol is not INamedTypeSymbol { TypeKind: TypeKind.Class } type
            || attribute.ApplicationSyntaxReference?.GetSyntax(cancellation) is not AttributeSyntax syntax)
        {
            return null;
        }

        if (UserClass.FindObstacle(declaration, type) is { } obstacle)
        {
            return new Mention.Mistake(obstacle);
        }

        var values = new Dictionary<string, object?>();
        foreach (var argument in attribute.NamedArguments)
        {
            values[argument.Key] = argument.Value.Kind == TypedConstantKind.Primitive ? argument.Value.Value : null;
        }

        return new AttributeReader(syntax, values).ReadFor(UserClass.NameOf(declaration, type, cancellation));
    }

    private Mention? ReadFor(ClassName name)
    {
        bool IsBound(AttributeArgumentSyntax argument) => NameOf(argument) is { } key && values.ContainsKey(key);
        if (syntax.ArgumentList?.Arguments.All(IsBound) == false)
        {
            return null;
        }

        return FindWrongArguments() is { } problem ? new Mention.Mistake(problem) : ReadRequest(name);
    }

    private Problem? FindWrongArguments()
    {
        // Such as another generator's constant, or a typed constant's: the compiler will know those, but a generator
        // does not.
        if (values.FirstOrDefault(static pair => pair.Value is null).Key is { } unknown)
        {
            const string Cure = "Its value is not known before code is generated. "
                + "Write a literal, or a constant of your own.";
            return new Problem(Rules.OutOfRange, PlaceOf(unknown), unknown, Cure);
        }

        Problem Missing(string cure) => new(Rules.WrongArguments, Place.Of(syntax.Name), cure);
        return (values.ContainsKey("Alpha"), values.ContainsKey("Degree"), values.ContainsKey("Tolerance")) switch
        {
            (false, _, _) => Missing("Add the exponent, such as Alpha = 0.5."),
            (_, false, false) => Missing("Add one, such as Degree = 8 or Tolerance = 1e-8."),
            (_, true, true) => new Problem(Rules.WrongArguments, PlaceOf("Tolerance"), "Remove one of the two."),
            _ => null,
        };
    }

    // Each step adds one argument to a specification that was valid, so a refusal is that argument's fault.
    private Mention ReadRequest(ClassName name)
    {
        string current = "Alpha";
        ExactNumber Next(string argument) => ExactNumber.FromDouble(Get(current = argument, 0.0));
        try
        {
            ExactNumber alpha = Next("Alpha");
            _ = new EntrySpecification(EntryKind.Bura, alpha, ExactNumber.Zero, ExactNumber.Zero, 1);
            ExactNumber q = Next("Q");
            _ = new EntrySpecification(EntryKind.Bura, alpha, q, ExactNumber.Zero, 1);
            ExactNumber delta = Next("Delta");
            _ = new EntrySpecification(EntryKind.Bura, alpha, q, delta, 1);
            EntryKind kind = Get(current = "Relative", false) ? EntryKind.Relative : EntryKind.Bura;
            var specification = new EntrySpecification(kind, alpha, q, delta, 1).WithDegree(Get(current = "Degree", 1));
            var tolerance = values.ContainsKey("Tolerance") ? Next("Tolerance") : null;
            if (tolerance is not null && !ExactNumber.Zero.IsBelow(tolerance))
            {
                throw new PrecomputeException(
                    PrecomputeFault.OutOfRange,
                    $"The tolerance is {tolerance}. Give a positive one, such as 1e-8.");
            }

            var place = PlaceOf(tolerance is null ? "Degree" : "Tolerance");
            return new Mention.Approximation(new Order(name, new Request(specification, tolerance)), place);
        }
        catch (PrecomputeException refusal)
        {
            return new Mention.Mistake(new Problem(Rules.OutOfRange, PlaceOf(current), current, refusal.Message));
        }
    }

    private T Get<T>(string argument, T otherwise) =>
        values.TryGetValue(argument, out object? value) && value is T given ? given : otherwise;

    private Place PlaceOf(string argument)
    {
        SyntaxNode? written = syntax.ArgumentList?.Arguments.FirstOrDefault(candidate => NameOf(candidate) == argument);
        return Place.Of(written ?? syntax.Name);
    }

    private static string? NameOf(AttributeArgumentSyntax argument) => argument.NameEquals?.Name.Identifier.ValueText;
}
