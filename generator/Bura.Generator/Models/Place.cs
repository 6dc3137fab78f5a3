using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Text;

namespace Bura.Generator.Models;

/// <summary>A location that, unlike Roslyn's, keeps no syntax tree alive and compares by value.</summary>
internal sealed record Place(string Path, TextSpan Span, LinePositionSpan Lines)
{
    public static Place Of(SyntaxNodeOrToken syntax)
    {
        // The mapped position follows #line directives, as in Razor files.
        var lines = syntax.GetLocation()!.GetMappedLineSpan();
        return new Place(lines.Path, syntax.Span, lines.Span);
    }

    public Location ToLocation() => Location.Create(Path, Span, Lines);
}
