using Bura.Generator.Diagnostics;
using Bura.Generator.Models;
using Bura.Precompute;

namespace Bura.Generator.Discovery;

/// <summary>Says what a full name below <c>Bura</c> stands for.</summary>
internal static class NameGrammar
{
    /// <summary>
    /// Whether a part could be meant as the next one in a typed constant's name, rightly spelled or not.
    /// </summary>
    public static bool CanFollow(string[] container, string part)
    {
        if (container is not [Vocabulary.Root, ..]
            || !Vocabulary.LooksLikePart(part)
            || !IsBeginning([.. container.Skip(1)]))
        {
            return false;
        }

        bool followsAlpha = container is [.., ['A', ..]];
        return Vocabulary.LooksLikeDegree(part) ? followsAlpha : container.Length > 1 || IsBeginning([part]);
    }

    /// <param name="fullName">Begins with <c>Bura</c>, and may go on into members.</param>
    /// <param name="placeOf">Where the user wrote the part with a given index.</param>
    public static Mention Read(string[] fullName, Func<int, Place> placeOf)
    {
        if (fullName[1] is Vocabulary.Catalogue or Vocabulary.AnyAlpha)
        {
            return new Mention.Library(fullName[1], placeOf(1));
        }

        int degreeAt = Array.FindIndex(fullName, Vocabulary.LooksLikeDegree);
        string[] parts = [.. fullName.Skip(1).Take(degreeAt < 0 ? fullName.Length : degreeAt)];
        string name = $"{Vocabulary.Root}.{string.Join(".", parts)}";
        if (EntryNames.TryParseSegments(parts, out var specification, out var error))
        {
            var order = new Order(ClassName.OfTypedConstant(name), new Request(specification));
            return new Mention.Approximation(order, placeOf(parts.Length));
        }

        if (error.Segment == parts.Length)
        {
            return new Mention.Namespace(name);
        }

        var place = placeOf(error.Segment + 1);
        string cure = error.Message + Suggestion(parts);
        return new Mention.Mistake(new Problem(Rules.WrongName, place, PrecomputeException.Quote(name), cure));
    }

    public static bool IsTypedConstant(string[] fullName) =>
        fullName is [Vocabulary.Root, ..] && EntryNames.TryParseSegments([.. fullName.Skip(1)], out _, out _);

    public static string FullNameOf(EntrySpecification specification) =>
        $"{Vocabulary.Root}.{EntryNames.TypeName(specification)}";

    private static bool IsBeginning(string[] parts) =>
        !EntryNames.TryParseSegments(parts, out _, out var error) && error.Segment == parts.Length;

    // The commands' spelling is looser than a type's: any letter case, and no dots.
    private static string Suggestion(string[] parts)
    {
        try
        {
            string loose = string.Join(".", parts.TakeWhile(Vocabulary.LooksLikePart));
            return $" Did you mean {FullNameOf(EntryNames.Parse(loose))}?";
        }
        catch (PrecomputeException)
        {
            return "";
        }
    }
}
