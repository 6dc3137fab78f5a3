using Bura.Generator.Models;

namespace Bura.Generator.Emit;

/// <summary>
/// Names for generated files. Roslyn demands plain characters, and names that differ by more than case.
/// </summary>
internal static class HintName
{
    // Keeps the path short enough for Windows, where a project writes its generated files out.
    private const int LongestStem = 80;

    public static string Of(ClassName name)
    {
        if (name.IsTypedConstant)
        {
            return $"{name.FullName}.g.cs";
        }

        string stem = new([.. name.FullName.Take(LongestStem).Select(static c => IsPlain(c) ? c : '_')]);
        return $"{stem}.{Fingerprint.Of(name.FullName)}.g.cs";
    }

    private static bool IsPlain(char c) =>
        c is (>= 'A' and <= 'Z') or (>= 'a' and <= 'z') or (>= '0' and <= '9') or '.';
}
