using System.IO.Compression;

namespace Bura.Formats.Compression;

/// <summary>Unpacks zlib data of a known length.</summary>
internal static class Zlib
{
    /// <returns>False if the data is damaged, or does not fill the target exactly.</returns>
    public static bool TryUnpack(ReadOnlySpan<byte> packed, Span<byte> target)
    {
        try
        {
            // Reading past the end makes it test the checksum.
            using var zlib = new ZLibStream(new MemoryStream(packed.ToArray()), CompressionMode.Decompress);
            int count = zlib.ReadAtLeast(target, target.Length, throwOnEndOfStream: false);
            return count == target.Length && zlib.ReadByte() < 0;
        }
        catch (Exception error) when (error is InvalidDataException or IOException)
        {
            return false;
        }
    }
}
