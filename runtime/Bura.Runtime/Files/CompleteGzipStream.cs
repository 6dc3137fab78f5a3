using System.IO.Compression;

namespace Bura.Files;

/// <summary>
/// Decompresses gzip and refuses an archive that is cut short, which <see cref="GZipStream"/> takes for a shorter file.
/// A small member of our own is appended to the archive: it decodes to its mark only if the archive before it was
/// whole.
/// </summary>
internal sealed class CompleteGzipStream : ForwardStream
{
    private readonly JoinedStream archive;
    private readonly GZipStream gzip;
    private readonly string name;
    private bool ended;

    public CompleteGzipStream(Stream source, string name)
    {
        archive = new JoinedStream(source, new MemoryStream(CompressedMark.ToArray()));
        gzip = new GZipStream(archive, CompressionMode.Decompress);
        this.name = name;
    }

    public long PackedLength => archive.BytesOfFirst;

    private static ReadOnlySpan<byte> Mark => "<end>"u8;

    private static ReadOnlySpan<byte> CompressedMark =>
    [
        0x1F, 0x8B, 0x08, 0x00, 0x00, 0x00, 0x00, 0x00, 0x02, 0x03, // The header of a gzip member.
        0xB3, 0x49, 0xCD, 0x4B, 0xB1, 0x03, 0x00, // The mark, deflated.
        0x89, 0xF0, 0xB2, 0x2C, 0x05, 0x00, 0x00, 0x00, // Its checksum and its length.
    ];

    /// <summary>What an archive may hold. Values that differ take more than a quarter of a byte each.</summary>
    public static long MostValues(long packedLength) => Math.Max(1 << 24, 4 * packedLength);

    public override int Read(Span<byte> buffer)
    {
        if (ended)
        {
            return 0;
        }

        try
        {
            int count = gzip.Read(buffer);
            if (!archive.IsPastFirst)
            {
                return count;
            }

            // GZipStream asks for input only when it has no output left, so all from here on stems from our member.
            using var tail = new MemoryStream();
            tail.Write(buffer[..count]);
            gzip.CopyTo(tail);
            ended = true;
            return Mark.SequenceEqual(tail.ToArray()) ? 0 : throw Broken(null);
        }
        catch (InvalidDataException error)
        {
            throw Broken(error);
        }
    }

    protected override void Dispose(bool disposing)
    {
        gzip.Dispose();
        base.Dispose(disposing);
    }

    private InvalidInputException Broken(Exception? cause)
    {
        string state = archive.IsPastFirst ? "cut short" : "damaged";
        return new(InputFault.BadFile, $"{name}: the gzip data is {state}. Copy or download the file again.", cause);
    }
}
