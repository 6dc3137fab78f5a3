using Bura.Generator.Diagnostics;

namespace Bura.Generator.Models;

/// <summary>One place where the user's code asks something of the generator.</summary>
internal abstract record Mention
{
    /// <summary>A typed constant's name, or an attribute on a class.</summary>
    public sealed record Approximation(Order Order, Place Place) : Mention;

    /// <summary>The beginning of a typed constant's name, as in a using directive.</summary>
    public sealed record Namespace(string FullName) : Mention;

    /// <summary><c>Catalogue</c> or <c>AnyAlpha</c>.</summary>
    public sealed record Library(string Name, Place Place) : Mention;

    public sealed record Mistake(Problem Problem) : Mention;
}
