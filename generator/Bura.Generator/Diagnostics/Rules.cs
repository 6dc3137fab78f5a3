using Microsoft.CodeAnalysis;

namespace Bura.Generator.Diagnostics;

/// <summary>Every diagnostic. Each has a row in docs/typed-constants.md, and a number is never reused.</summary>
internal static class Rules
{
    private const string Category = "Bura";

    public static readonly DiagnosticDescriptor WrongName = new(
        "BURA001",
        "The name stands for no approximation",
        "{0} names no approximation: {1}",
        Category, DiagnosticSeverity.Error, isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor OutOfRange = new(
        "BURA002",
        "An argument is out of range",
        "[GeneratedBura] cannot take this {0}: {1}",
        Category, DiagnosticSeverity.Error, isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor WrongArguments = new(
        "BURA003",
        "An argument is missing or superfluous",
        "[GeneratedBura] needs Alpha, and either Degree or Tolerance: {0}",
        Category, DiagnosticSeverity.Error, isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor CannotExtend = new(
        "BURA004",
        "The class cannot be extended",
        "[GeneratedBura] cannot add members inside '{0}': {1}",
        Category, DiagnosticSeverity.Error, isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor NameIsTaken = new(
        "BURA005",
        "A name is needed for a generated member",
        "[GeneratedBura] reserves the name '{0}' in '{1}' for a member of its own. Rename yours.",
        Category, DiagnosticSeverity.Error, isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor CannotCompute = new(
        "BURA006",
        "The approximation cannot be computed",
        "'{0}' cannot be computed: {1}",
        Category, DiagnosticSeverity.Error, isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor DamagedFile = new(
        "BURA007",
        "A data file is damaged or edited",
        "The data file {0} cannot be used: {1}",
        Category, DiagnosticSeverity.Error, isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor NeedsRuntime = new(
        "BURA008",
        "The runtime is not referenced",
        "{0} needs Bura.Runtime. Target net8.0 or later and reference that package, or {1}.",
        Category, DiagnosticSeverity.Error, isEnabledByDefault: true);
}
