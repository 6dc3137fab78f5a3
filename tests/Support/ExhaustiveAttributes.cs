namespace Bura.Tests;

/// <summary>
/// A test of a large case, or of very many. CI runs it, and a plain <c>dotnet test</c> stays short without it.
/// </summary>
internal sealed class ExhaustiveFactAttribute : FactAttribute
{
    public ExhaustiveFactAttribute() => Skip = ReasonToSkip;

    public static string? ReasonToSkip =>
        Environment.GetEnvironmentVariable("BURA_EXHAUSTIVE_TESTS") == "1"
            ? null
            : "Set BURA_EXHAUSTIVE_TESTS=1 to run the longest tests.";
}

/// <inheritdoc cref="ExhaustiveFactAttribute"/>
internal sealed class ExhaustiveTheoryAttribute : TheoryAttribute
{
    public ExhaustiveTheoryAttribute() => Skip = ExhaustiveFactAttribute.ReasonToSkip;
}
