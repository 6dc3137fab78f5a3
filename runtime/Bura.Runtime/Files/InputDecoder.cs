using System.Text;

namespace Bura.Files;

/// <summary>
/// Undoes the compression and encoding that a file's first bytes announce, leaving text in which ASCII is ASCII.
/// </summary>
internal static class InputDecoder
{
    // Enough to reach the mark of a tar archive.
    private const int HeadLength = 264;
    private const int TarMarkOffset = 257;

    /// <summary>Wraps <paramref name="source"/>, which stays open. The caller disposes of the gzip stream.</summary>
    public static Stream Decode(Stream source, string name, out CompleteGzipStream? gzip)
    {
        byte[] head = ReadHead(source);
        gzip = head is [0x1F, 0x8B, ..] ? new(new JoinedStream(new MemoryStream(head), source), name) : null;
        if (gzip is not null)
        {
            source = gzip;
            head = ReadHead(source);
        }

        if (BinaryFormat(head) is { } format)
        {
            throw new InvalidInputException(InputFault.BadFile, $"{name} is {format}.");
        }

        Encoding? wide = head switch
        {
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: false),
            [0xFF, 0xFE, ..] or [> 0, 0, > 0, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, > 0, 0, > 0, ..] => Encoding.BigEndianUnicode,
            _ => null,
        };
        var text = new JoinedStream(new MemoryStream(head), source);
        return wide is null ? text : Encoding.CreateTranscodingStream(text, wide, Encoding.UTF8);
    }

    private static byte[] ReadHead(Stream source)
    {
        var head = new byte[HeadLength];
        return head[..source.ReadAtLeast(head, HeadLength, throwOnEndOfStream: false)];
    }

    private static string? BinaryFormat(ReadOnlySpan<byte> head) => head switch
    {
        [(byte)'P', (byte)'K', 3, 4, ..] => "a zip archive or a spreadsheet, not text. Unpack it, or save it as CSV",
        [0xD0, 0xCF, 0x11, 0xE0, ..] => "a spreadsheet, not text. Save it as CSV",
        [0x1F, 0x8B, ..] => "compressed twice. Unpack it first",
        [(byte)'B', (byte)'Z', (byte)'h', >= (byte)'1' and <= (byte)'9', ..] =>
            "compressed with bzip2. Unpack it, or use gzip",
        [0xFD, (byte)'7', (byte)'z', ..] => "compressed with xz. Unpack it, or use gzip",
        [0x28, 0xB5, 0x2F, 0xFD, ..] => "compressed with zstd. Unpack it, or use gzip",
        [0x93, (byte)'N', (byte)'U', (byte)'M', ..] =>
            "a NumPy array, not text. Save it with scipy.io.mmwrite or numpy.savetxt",
        _ when head.StartsWith("MATLAB "u8) && head.IndexOf("MAT-file"u8) > 0 =>
            "a MATLAB file, not text. Save it with mmwrite",
        _ when head.Length > TarMarkOffset && head[TarMarkOffset..].StartsWith("ustar"u8) =>
            "a tar archive. Unpack it, and give the .mtx file inside",
        _ => null,
    };
}
