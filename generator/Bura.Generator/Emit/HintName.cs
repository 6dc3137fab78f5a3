using Bura.Generator.Models;

namespace Bura.Generator.Emit;

/// <summary>Names for generated files. Roslyn demands plain characters, and names that differ by more than case.</summary>
internal static class HintName
{
    private const int LongestStem = 80;

    public static string Of(ClassName name)
    {
        if (name.IsTypedConstant)
        {
            return $"{name.FullName}.g.cs";
        }

        string stem = new([.. name.FullName.Take(LongestStem).Select(static c => c < 128 && (char.IsLetterOrDigit(c) || c == '.') ? c : '_')]);
        return $"{stem}.{Fingerprint.Of(name.FullName)}.g.cs";
    }
}
