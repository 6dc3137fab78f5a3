using System.Buffers;
using System.Buffers.Text;
using System.Text;
using Bura.Formats.Compression;
using Bura.Formats.Input;
using K4os.Compression.LZ4;

namespace Bura.Formats.Vtk;

/// <summary>Decodes VTU's arrays: text, base64 or raw; inline or appended; plain, zlib, LZ4 or LZMA.</summary>
internal sealed class VtuData(
    SourceFile file, Dictionary<string, string> settings, ReadOnlyMemory<byte> appended, IEnumerable<VtuArray> arrays)
{
    private readonly int[] offsets =
        [.. arrays.Select(array => array.Offset).Append(appended.Length).Distinct().Order()];
    private readonly HashSet<int> decoded = [];
    private readonly bool isBigEndian = settings.GetValueOrDefault("byte_order") == "BigEndian";
    private readonly string compressor = settings.GetValueOrDefault("compressor", "");
    private readonly NumberType headerType =
        BinaryNumbers.Named(settings.GetValueOrDefault("header_type")) ?? NumberType.UInt32;

    public StoredNumbers Decode(VtuArray array)
    {
        NumberType type = array.Type ?? throw file.Error(array.Place, $"it is not of numbers. Write the file again.");
        byte[] text = Encoding.UTF8.GetBytes(string.Concat(array.Text));
        if (array.Format == "ascii")
        {
            return new Scanner(file, text) { Part = array.Place }.Stored(CountWords(text), type);
        }

        byte[] bytes = array.Format == "appended" ? Appended(array) : FromBase64(text, array);
        var input = new Scanner(file, bytes) { Part = array.Place, IsBinary = true, IsBigEndian = isBigEndian };
        bool isPlain = compressor.Length == 0;
        return new(isPlain ? input.TakeSegment(input.Whole(headerType)) : Unpack(input, array), type, isBigEndian);
    }

    private int CountWords(byte[] text)
    {
        var words = new Scanner(file, text);
        int count = 0;
        while (!words.Word().IsEmpty)
        {
            count++;
        }

        return count;
    }

    private byte[] Appended(VtuArray array)
    {
        if (array.Offset < 0 || array.Offset >= appended.Length)
        {
            throw file.Damaged(array.Place);
        }

        int next = offsets[Array.BinarySearch(offsets, array.Offset) + 1];
        ReadOnlySpan<byte> stored = appended.Span[array.Offset..next];

        // Arrays that share their data are copied again at no cost to the file.
        file.Allow(decoded.Add(array.Offset) ? 0 : stored.Length);
        return settings.GetValueOrDefault("encoding") == "raw" ? stored.ToArray() : FromBase64(stored, array);
    }

    // The header and the data may be encoded apart, each with its own padding.
    private byte[] FromBase64(ReadOnlySpan<byte> text, VtuArray array)
    {
        var bytes = new byte[Base64.GetMaxDecodedFromUtf8Length(text.Length)];
        int length = 0;
        while (!(text = text.Trim(" \t\r\n"u8)).IsEmpty)
        {
            int padding = text.IndexOf((byte)'=');
            int end = padding < 0 ? text.Length : padding + (text[padding..].StartsWith("=="u8) ? 2 : 1);
            OperationStatus status = Base64.DecodeFromUtf8(text[..end], bytes.AsSpan(length), out _, out int written);
            if (status != OperationStatus.Done)
            {
                throw file.Damaged(array.Place);
            }

            length += written;
            text = text[end..];
        }

        return bytes[..length];
    }

    // The header gives the number of blocks, the size of each but the last, the last one's, and each packed size.
    private byte[] Unpack(Scanner input, VtuArray array)
    {
        int blocks = input.Count(headerType);
        long blockSize = input.Whole(headerType), lastSize = input.Whole(headerType);
        double[] packedSizes = input.Numbers(blocks, headerType);
        lastSize = lastSize == 0 ? blockSize : lastSize;
        if (blockSize < 0 || lastSize < 0)
        {
            throw file.Damaged(array.Place);
        }

        var bytes = new byte[file.Allow(blocks == 0 ? 0 : ((blocks - 1.0) * blockSize) + lastSize)];
        for (int block = 0; block < blocks; block++)
        {
            long size = block < blocks - 1 ? blockSize : lastSize;
            Span<byte> target = bytes.AsSpan((int)(block * blockSize), (int)size);
            if (!TryUnpack(input.Take(input.ToWhole(packedSizes[block])), target))
            {
                throw file.Damaged(array.Place);
            }
        }

        return bytes;
    }

    private bool TryUnpack(ReadOnlySpan<byte> packed, Span<byte> target) => compressor switch
    {
        "vtkZLibDataCompressor" => Zlib.TryUnpack(packed, target),
        "vtkLZ4DataCompressor" => LZ4Codec.Decode(packed, target) == target.Length,
        "vtkLZMADataCompressor" => Xz.TryUnpack(packed, target),
        _ => throw file.Error($"the compressor {UserText.Quote(compressor)} is unknown. Save it with zlib, or none."),
    };
}
