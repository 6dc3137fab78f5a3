namespace Bura.Generator.Discovery;

/// <summary>Cheap tests on an identifier's text, which decide whether it deserves a closer look.</summary>
internal static class Vocabulary
{
    public const string Root = "Bura";
    public const string Catalogue = "Catalogue";
    public const string AnyAlpha = "AnyAlpha";
    public const string Relative = "Relative";

    private static readonly string[] PartPrefixes = ["QQ", "Q", "D", "A", "K", "Ura"];
    private static readonly string[] CatalogueMembers = ["Find", "TryFind", "FindLeastDegree"];

    public static bool LooksLikeOurs(string identifier) =>
        identifier is Catalogue or AnyAlpha || LooksLikePart(identifier);

    /// <summary>Whether it is a part of a typed constant's name, or a near miss that deserves a diagnostic.</summary>
    public static bool LooksLikePart(string identifier)
    {
        foreach (string prefix in PartPrefixes)
        {
            if (HasDigitAfter(prefix, identifier, StringComparison.OrdinalIgnoreCase))
            {
                return true;
            }
        }

        return identifier == Relative;
    }

    public static bool LooksLikeDegree(string identifier) => HasDigitAfter("K", identifier, StringComparison.Ordinal);

    public static bool LooksLikeType(string identifier) =>
        identifier is Catalogue or AnyAlpha || LooksLikeDegree(identifier);

    /// <summary>Whether it is a member of <c>Bura.Catalogue</c>, or one still being typed.</summary>
    public static bool BeginsCatalogueMember(string identifier) =>
        CatalogueMembers.Any(member => member.StartsWith(identifier, StringComparison.Ordinal));

    private static bool HasDigitAfter(string prefix, string identifier, StringComparison comparison) =>
        identifier.Length > prefix.Length
        && identifier[prefix.Length] is >= '0' and <= '9'
        && identifier.StartsWith(prefix, comparison);
}
