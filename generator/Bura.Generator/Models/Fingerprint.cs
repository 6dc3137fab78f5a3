using System.Globalization;
using System.Security.Cryptography;
using System.Text;

namespace Bura.Generator.Models;

/// <summary>A short stand-in for any text, safe in a file name and the same in every process.</summary>
internal static class Fingerprint
{
    // Sixty-four bits: two of a project's names will never share them.
    private const int Bytes = 8;

    public static string Of(string text)
    {
        using var hash = SHA256.Create();
        var digest = hash.ComputeHash(Encoding.UTF8.GetBytes(text)).Take(Bytes);
        return string.Concat(digest.Select(static part => part.ToString("x2", CultureInfo.InvariantCulture)));
    }
}
