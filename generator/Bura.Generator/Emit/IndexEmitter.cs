using Bura.Generator.Discovery;
using Bura.Generator.Models;
using Bura.Generator.Resolution;
using Bura.Precompute;
using Microsoft.CodeAnalysis.Text;

namespace Bura.Generator.Emit;

/// <summary>
/// Writes an empty class for each catalogue entry that is not named, so that completion offers it. An empty class
/// costs the assembly some twenty bytes; a full one costs more than a thousand.
/// </summary>
internal static class IndexEmitter
{
    private static readonly string[] Names = [.. PaperCatalogue.Specifications.Select(NameGrammar.FullNameOf)];

    /// <param name="generatedInFull">The full names of the classes that other files hold.</param>
    /// <param name="namespaces">Namespaces that are named, and may hold no class yet.</param>
    /// <param name="withTooltips">Whether the classes are documented.</param>
    /// <param name="cancellation">Stops the reading of the catalogue.</param>
    public static SourceText Emit(
        EquatableArray<string> generatedInFull,
        EquatableArray<string> namespaces,
        bool withTooltips,
        CancellationToken cancellation)
    {
        var code = new CodeWriter().Line("// A class gets its members once your code names it.");
        var rows = withTooltips ? EmbeddedData.Catalogue(cancellation) : null;
        var skipped = new HashSet<string>(generatedInFull);
        var placeholders = Names
            .Select(static (name, index) => (Class: ClassName.OfTypedConstant(name), Index: index))
            .Where(entry => !skipped.Contains(entry.Class.FullName));
        foreach (var group in placeholders.GroupBy(static entry => entry.Class.Namespace))
        {
            code.Open($"namespace {group.Key}");
            foreach (var (name, index) in group)
            {
                if (rows is not null)
                {
                    code.Summary(EntryEmitter.Describe(rows[index].Specification, rows[index].Error));
                }

                code.Line($"{name.Declarations[0]} {{ }}");
            }

            code.Close();
        }

        foreach (string name in namespaces)
        {
            code.Line($"namespace {name} {{ }}");
        }

        return code.Finish();
    }
}
