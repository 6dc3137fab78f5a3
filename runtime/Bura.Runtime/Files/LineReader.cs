using System.Runtime.CompilerServices;
using System.Text;

namespace Bura.Files;

/// <summary>
/// The lines of a text file as bytes, with LF, CRLF or CR endings, and errors that point at the current line.
/// </summary>
internal sealed class LineReader : IDisposable
{
    // Far beyond any line of numbers, so a binary file is refused before it fills the memory.
    public const int MaxLineLength = 1 << 24;

    // Enough to recognise a piece of a line, and short enough for a message.
    private const int QuotedLength = 48;

    // Large enough that reading costs little beside parsing. It doubles for a longer line.
    private const int FirstBufferLength = 1 << 16;
    private const byte DosEndOfFile = 0x1A;

    // Real files pack by a factor of 3 to 20. A constant column packs better, so any file may reach the floor.
    private const long MostExpansion = 100, BytesOnTrust = 512 << 20;

    private readonly Stream text;
    private readonly CompleteGzipStream? gzip;
    private byte[] buffer = new byte[FirstBufferLength];
    private int start;
    private int end;
    private bool exhausted;
    private long bytesRead;

    public LineReader(Stream source, string name)
    {
        Name = name;
        SourceLength = source.CanSeek ? source.Length : 0;
        text = InputDecoder.Decode(source, name, out gzip);
    }

    public string Name { get; }

    /// <summary>The bytes of the file as stored, or 0 where that is unknown.</summary>
    public long SourceLength { get; }

    /// <summary>The number of the current line, from 1.</summary>
    public long Number { get; private set; }

    /// <summary>True when the file ends inside the current line.</summary>
    public bool IsUnterminated { get; private set; }

    /// <summary>Shows a piece of a file in a message: short, and with nothing that a terminal would act on.</summary>
    public static string Quote(ReadOnlySpan<byte> piece)
    {
        string shown = Encoding.UTF8.GetString(piece[..Math.Min(piece.Length, QuotedLength)]);
        shown = string.Concat(shown.Replace('\t', ' ').Select(c => char.IsControl(c) ? '?' : c));
        return piece.Length > QuotedLength ? $"'{shown}...'" : $"'{shown}'";
    }

    /// <summary>Moves to the next line that is not blank, and trims it. The span lasts until the next call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryRead(out ReadOnlySpan<byte> line)
    {
        while (true)
        {
            ReadOnlySpan<byte> pending = buffer.AsSpan(start, end - start);
            int length = pending.IndexOfAny((byte)'\n', (byte)'\r');

            // A CR at the buffer's end may be half of a CRLF.
            if (!exhausted && (length < 0 || (length == pending.Length - 1 && pending[length] == '\r')))
            {
                Refill();
                continue;
            }

            if (pending.IsEmpty)
            {
                line = default;
                return false;
            }

            Number++;
            if (length < 0)
            {
                IsUnterminated = true;
                line = Tokens.Trim(pending.TrimEnd(DosEndOfFile));
                start = end;
            }
            else
            {
                line = Tokens.Trim(pending[..length]);
                start += length + (pending[length..] is [(byte)'\r', (byte)'\n', ..] ? 2 : 1);
            }

            if (!line.IsEmpty)
            {
                return true;
            }
        }
    }

    /// <summary>Refuses one more value where so many are kept already.</summary>
    public void RequireRoom(int count, int limit)
    {
        long most = gzip is null ? limit : Math.Min(limit, CompleteGzipStream.MostValues(gzip.PackedLength));
        if (count >= most)
        {
            string cure = most < limit ? "Unpack it first, if it is that large." : "Use a callback or Bura.Hypre.";
            throw Error($"the file has more values than the limit of {most} for one of its size. {cure}");
        }
    }

    public InvalidInputException Error(FormattableString message) =>
        InvalidInputException.Because(InputFault.BadFile, $"{Name}, line {Math.Max(Number, 1)}: {message}");

    public InvalidInputException Error(FormattableString fault, string cure) => Error($"{fault} {cure}");

    // The other streams hold only memory.
    public void Dispose() => gzip?.Dispose();

    private void Refill()
    {
        buffer.AsSpan(start..end).CopyTo(buffer);
        (start, end) = (0, end - start);
        if (end == buffer.Length)
        {
            if (end >= MaxLineLength)
            {
                Number++;
                throw Error(
                    $"the line is longer than the limit of 16 MiB.", "Give a text file with one entry on each line.");
            }

            Array.Resize(ref buffer, 2 * end);
        }

        int wanted = buffer.Length - end;
        int count = text.ReadAtLeast(buffer.AsSpan(end), wanted, throwOnEndOfStream: false);
        exhausted = count < wanted;
        end += count;
        if (gzip is not null && (bytesRead += count) > Math.Max(BytesOnTrust, MostExpansion * gzip.PackedLength))
        {
            throw Error($"the file unpacks beyond the limit of 512 MiB or 100 times its size. Unpack it first.");
        }
    }
}
