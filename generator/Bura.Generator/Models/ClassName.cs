namespace Bura.Generator.Models;

/// <summary>Where an approximation's members go.</summary>
/// <param name="Namespace">As C#, or empty for the global namespace.</param>
/// <param name="Declarations">
/// The headers of the containing types, outermost first, and then of the class itself.
/// </param>
/// <param name="FullName">Unique in the compilation.</param>
/// <param name="NeedsSummary">False where the user has documented the class.</param>
internal sealed record ClassName(
    string Namespace,
    EquatableArray<string> Declarations,
    string FullName,
    bool NeedsSummary)
{
    /// <summary>Whether the generator declares the class, and not the user.</summary>
    public bool IsTypedConstant { get; private init; }

    public static ClassName OfTypedConstant(string fullName)
    {
        int lastDot = fullName.LastIndexOf('.');
        string declaration = "internal static class " + fullName.Substring(lastDot + 1);
        return new ClassName(fullName.Substring(0, lastDot), new([declaration]), fullName, NeedsSummary: true)
        {
            IsTypedConstant = true,
        };
    }
}
