using Bura.Generator.Models;
using Microsoft.CodeAnalysis;

namespace Bura.Generator.Diagnostics;

/// <summary>
/// A diagnostic that can travel through the pipeline. Its arguments are text already, so no culture formats them.
/// </summary>
internal sealed record Problem(DiagnosticDescriptor Rule, Place Place, EquatableArray<string> Arguments)
{
    public Problem(DiagnosticDescriptor rule, Place place, params string[] arguments)
        : this(rule, place, arguments.ToEquatableArray())
    {
    }

    public Diagnostic ToDiagnostic() => Diagnostic.Create(Rule, Place.ToLocation(), [.. Arguments]);
}
