using System.IO.Compression;

namespace Bura.Files;

/// <summary>
/// Decompresses gzip and refuses an archive that is cut short, which <see cref="GZipStream"/> takes for a shorter file.
/// A small member of our own is appended to the archive: it decodes to its mark only if the archive before it was
/// whole.
/// </summary>
internal sealed class CompleteGzipStream : ForwardStream
{
    private readonly MarkedArchive archive;
    private readonly GZipStream gzip;
    private readonly string name;
    private bool ended;

    public CompleteGzipStream(Stream source, string name)
    {
        archive = new MarkedArchive(source);
        gzip = new GZipStream(archive, CompressionMode.Decompress);
        this.name = name;
    }

    private static ReadOnlySpan<byte> Mark => "<end>"u8;

    private static ReadOnlySpan<byte> CompressedMark =>
    [
        0x1F, 0x8B, 0x08, 0x00, 0x00, 0x00, 0x00, 0x00, 0x02, 0x03, // The header of a gzip member.
        0xB3, 0x49, 0xCD, 0x4B, 0xB1, 0x03, 0x00, // The mark, deflated.
        0x89, 0xF0, 0xB2, 0x2C, 0x05, 0x00, 0x00, 0x00, // Its checksum and its length.
    ];

    public override int Read(Span<byte> buffer)
    {
        if (ended)
        {
            return 0;
        }

        try
        {
            int count = gzip.Read(buffer);
            if (!archive.Exhausted)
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
        if (disposing)
        {
            gzip.Dispose();
        }

        base.Dispose(disposing);
    }

    private InvalidInputException Broken(Exception? cause)
    {
        string state = archive.Exhausted ? "cut short" : "damaged";
        return new(InputFault.BadFile, $"{name}: the gzip data is {state}. Copy or download the file again.", cause);
    }

    /// <summary>The archive, and then our own member.</summary>
    private sealed class MarkedArchive(Stream source) : ForwardStream
    {
        private int markPosition;

        public bool Exhausted { get; private set; }

        public override int Read(Span<byte> buffer)
        {
            int count = Exhausted ? 0 : source.Read(buffer);
            if (count == 0 && !buffer.IsEmpty)
            {
                Exhausted = true;
                count = Math.Min(buffer.Length, CompressedMark.Length - markPosition);
                CompressedMark.Slice(markPosition, count).CopyTo(buffer);
                markPosition += count;
            }

            return count;
        }
    }
}
