using System.Globalization;
using System.Security.Cryptography;
using System.Text;

namespace Bura.Generator.Models;

/// <summary>A short stand-in for any text, safe in a file name and the same in every process.</summary>
internal static class Fingerprint
{
    public static string Of(string text)
    {
        using var hash = SHA256.Create();
        return string.Concat(hash.ComputeHash(Encoding.UTF8.GetBytes(text)).Take(8).Select(static b => b.ToString("x2", CultureInfo.InvariantCulture)));
    }
}
