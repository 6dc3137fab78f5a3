using System.Globalization;
using System.Security.Cryptography;
using System.Text;

namespace Bura.Precompute;

/// <summary>Writes the frame that all data files share: a versioned first line, named values and a checksum.</summary>
internal sealed class DataText
{
    public const int Version = 1;
    public const string ChecksumKey = "sha256";

    private readonly StringBuilder text = new();

    public DataText(string format) => Add(format, Version);

    /// <summary>
    /// The SHA-256 of the words with one space between them, so that line ends and indentation do not matter.
    /// </summary>
    public static string Checksum(IEnumerable<string> words)
    {
        using var hash = SHA256.Create();
        byte[] digest = hash.ComputeHash(Encoding.UTF8.GetBytes(string.Join(" ", words)));
        return string.Concat(digest.Select(part => part.ToString("x2", CultureInfo.InvariantCulture)));
    }

    public static string[] Words(string text) => text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);

    public void Add(string key, object value) =>
        text.AppendFormat(CultureInfo.InvariantCulture, "{0} {1}\n", key, value);

    public void AddList(string key, IEnumerable<string> lines)
    {
        text.Append(key).Append('\n');
        foreach (string line in lines)
        {
            text.Append("  ").Append(line).Append('\n');
        }
    }

    public string Finish()
    {
        string body = text.ToString();
        return body + ChecksumKey + " " + Checksum(Words(body)) + "\n";
    }
}
