using SharpCompress.Compressors.Xz;

namespace Bura.Formats.Compression;

/// <summary>Unpacks xz data of a known length, which is what VTK's and meshio's "LZMA" is.</summary>
internal static class Xz
{
    /// <returns>False if the data is damaged, or does not fill the target exactly.</returns>
    public static bool TryUnpack(ReadOnlySpan<byte> packed, Span<byte> target)
    {
        try
        {
            // Reading past the end makes it test the checksum.
            using var xz = new XZStream(new MemoryStream(packed.ToArray()));
            int count = xz.ReadAtLeast(target, target.Length, throwOnEndOfStream: false);
            return count == target.Length && xz.Read(new byte[1]) == 0;
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // The decoder reports damage by many kinds of exception, not all of them its own.
            return false;
        }
    }
}
