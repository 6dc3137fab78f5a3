namespace Bura.Hypre;

/// <summary>Builds the errors for bad input, in the invariant culture.</summary>
internal static class Refusal
{
    public static InvalidInputException Because(FormattableString message) => new(FormattableString.Invariant(message));
}
