using System.Text;
using Bura.Files;

namespace Bura.Formats.Input;

/// <summary>A whole file in memory, unpacked if it was gzip, and in UTF-8 if a mark said that it is text.</summary>
internal sealed class SourceFile
{
    /// <summary>The most bytes of a file, packed or not: what one array can hold, rounded down.</summary>
    public const int MostBytes = 2_000_000_000;

    // Real meshes and matrices pack by a factor of 3 to 20. Constant arrays pack better, so any file may reach the
    // floor, which unpacks in a fraction of a second.
    private const int MostExpansion = 100;
    private const int LeastAllowance = 256 << 20;

    private const int FirstBufferBytes = 1 << 16;

    private readonly byte[]? packed;
    private long allowance;

    public SourceFile(string name, byte[] stored)
    {
        Name = name;
        allowance = Math.Clamp((long)MostExpansion * stored.Length, LeastAllowance, MostBytes);
        if (stored is [0x1F, 0x8B, ..])
        {
            packed = stored;
            using var gzip = new CompleteGzipStream(new MemoryStream(stored), name);
            stored = Unpack(gzip);
        }

        Bytes = WithoutMark(stored);
    }

    public string Name { get; }

    public byte[] Bytes { get; }

    public static SourceFile Read(string path)
    {
        using FileStream stream = InputFile.Open(path);
        long length = stream.CanSeek ? stream.Length : 0;
        if (length == 0)
        {
            return new SourceFile(path, ReadUpTo(stream, MostBytes) ?? throw TooLarge(path));
        }

        byte[] bytes = length <= MostBytes ? GC.AllocateUninitializedArray<byte>((int)length) : throw TooLarge(path);
        int count = stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);
        return new SourceFile(path, count == bytes.Length ? bytes : bytes[..count]);
    }

    /// <summary>The extension in lower case, less a final .gz.</summary>
    public static string ExtensionOf(string path)
    {
        string name = path.ToLowerInvariant();
        return Path.GetExtension(name.EndsWith(".gz", StringComparison.Ordinal) ? name[..^3] : name);
    }

    /// <summary>The file for a reader of lines, which has its own limits on what is compressed.</summary>
    public Stream Open() => new MemoryStream(packed ?? Bytes);

    /// <summary>Refuses more lines or cells than a compressed file of this size may hold.</summary>
    public void RequireRoomFor(long count)
    {
        if (packed is not null && CompleteGzipStream.MostValues(packed.Length) is var most && count > most)
        {
            throw Error($"it has more values than the limit of {most} for a compressed file of its size. Unpack it.");
        }
    }

    /// <summary>Reads compressed data to its end, within what this file may unpack to.</summary>
    public byte[] Unpack(Stream decompressor)
    {
        byte[] bytes = ReadUpTo(decompressor, allowance) ?? throw UnpacksTooFar();
        allowance -= bytes.Length;
        return bytes;
    }

    /// <summary>Counts bytes that the file claims to unpack to, before any memory is taken for them.</summary>
    public int Allow(double bytes)
    {
        allowance -= bytes >= 0 && bytes <= allowance ? (long)bytes : throw UnpacksTooFar();
        return (int)bytes;
    }

    public InvalidInputException Error(FormattableString message) =>
        InvalidInputException.Because(InputFault.BadFile, $"{Name}: {message}");

    public InvalidInputException Error(string place, FormattableString message) =>
        InvalidInputException.Because(InputFault.BadFile, $"{Name}, {place}: {message}");

    public InvalidInputException Damaged(string place) =>
        Error(place, $"the data is damaged or cut short. Copy or write the file again.");

    private static byte[]? ReadUpTo(Stream stream, long limit)
    {
        var bytes = new byte[Math.Min(FirstBufferBytes, limit + 1)];
        int count = 0;
        while (true)
        {
            count += stream.ReadAtLeast(bytes.AsSpan(count), bytes.Length - count, throwOnEndOfStream: false);
            if (count < bytes.Length || count > limit)
            {
                return count > limit ? null : bytes[..count];
            }

            Array.Resize(ref bytes, (int)Math.Min(4L * count, limit + 1));
        }
    }

    private static byte[] WithoutMark(byte[] bytes) => bytes switch
    {
        [0xEF, 0xBB, 0xBF, .. var text] => text,
        [0xFF, 0xFE, 0, 0, .. var text] => Encoding.Convert(Encoding.UTF32, Encoding.UTF8, text),
        [0xFF, 0xFE, .. var text] => Encoding.Convert(Encoding.Unicode, Encoding.UTF8, text),
        [0xFE, 0xFF, .. var text] => Encoding.Convert(Encoding.BigEndianUnicode, Encoding.UTF8, text),
        _ => bytes,
    };

    private static InvalidInputException TooLarge(string path) => InvalidInputException.Because(
        InputFault.BadFile, $"{path} is larger than the limit of 2 GB. Use a binary format, or a coarser mesh.");

    private InvalidInputException UnpacksTooFar() =>
        Error($"it unpacks beyond the limit of 256 MiB or 100 times its size, and 2 GB at most. Save it uncompressed.");
}
