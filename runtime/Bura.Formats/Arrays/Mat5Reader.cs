using Bura.Formats.Compression;
using Bura.Formats.Input;

namespace Bura.Formats.Arrays;

/// <summary>Reads MATLAB's versions 5 to 7. The fields of a struct are named as in Problem.A.</summary>
internal sealed class Mat5Reader(SourceFile file)
{
    private const int TextBytes = 124;
    private const int TagBytes = 8;
    private const int VersionOfHdf5 = 0x0200;

    // Types of element.
    private const int Matrix = 14;
    private const int Compressed = 15;

    // Classes of array, and one flag beside them.
    private const int Struct = 2;
    private const int Sparse = 5;
    private const int FirstNumeric = 6;
    private const int LastNumeric = 15;
    private const int ComplexFlag = 0x800;
    private const int LogicalFlag = 0x200;

    // The SuiteSparse collection needs three levels. The limit keeps a damaged file from filling the stack.
    private const int DeepestStruct = 8;

    private readonly List<StoredArray> arrays = [];
    private readonly bool isBigEndian = file.Bytes.ElementAtOrDefault(TextBytes + 2) == 'M';

    public List<StoredArray> Read() => file.WithinMemory(ReadAll);

    private List<StoredArray> ReadAll()
    {
        var input = new Scanner(file) { IsBinary = true, IsBigEndian = isBigEndian };
        input.Take(TextBytes);
        if (input.Whole(NumberType.UInt16) == VersionOfHdf5)
        {
            throw file.Error($"MATLAB's version 7.3 is HDF5, which is not supported. Save it again with -v7.");
        }

        input.Take(2);
        while (input.Remaining > 0)
        {
            string place = FormattableString.Invariant($"in the array at byte {input.Position}");
            var (type, bytes) = ReadElement(input);
            (type, bytes) = type == Compressed ? ReadElement(Open(Unpack(bytes, place), place)) : (type, bytes);
            ReadArray(type == Matrix ? Open(bytes, place) : throw file.Damaged(place), field: null, depth: 0);
        }

        return arrays;
    }

    // An element of up to four bytes shares its tag's eight. Others are padded to eight, unless they are compressed.
    private static (int Type, ArraySegment<byte> Bytes) ReadElement(Scanner input)
    {
        long tag = input.Whole(NumberType.UInt32), shortLength = tag >> 16;
        if (shortLength > 0)
        {
            return ((int)(tag & 0xFFFF), input.TakeSegment(4)[..(int)Math.Min(shortLength, 4)]);
        }

        ArraySegment<byte> bytes = input.TakeSegment(input.Whole(NumberType.UInt32));
        input.Take(tag == Compressed ? 0 : Math.Min(-bytes.Count & (TagBytes - 1), input.Remaining));
        return ((int)tag, bytes);
    }

    private StoredNumbers ReadNumbers(Scanner input)
    {
        var (type, bytes) = ReadElement(input);
        return new StoredNumbers(bytes, NumberTypeOf(type, input), isBigEndian);
    }

    private NumberType NumberTypeOf(int type, Scanner input) => type switch
    {
        >= 1 and <= 6 => NumberType.Int8 + (type - 1),
        7 => NumberType.Float32,
        9 => NumberType.Float64,
        12 => NumberType.Int64,
        13 => NumberType.UInt64,
        _ => throw file.Damaged(input.Part!),
    };

    private Scanner Open(ArraySegment<byte> bytes, string place) =>
        new(file, bytes) { IsBinary = true, IsBigEndian = isBigEndian, Part = place };

    // The tag at the start gives the length, so the limit is tested before anything more is unpacked.
    private byte[] Unpack(ReadOnlySpan<byte> packed, string place)
    {
        var tag = new byte[TagBytes];
        Zlib.TryUnpack(packed, tag);
        var bytes = new byte[file.Allow(TagBytes + BinaryNumbers.Read(tag.AsSpan(4), NumberType.UInt32, isBigEndian))];
        return Zlib.TryUnpack(packed, bytes) ? bytes : throw file.Damaged(place);
    }

    private void ReadArray(Scanner input, string? field, int depth)
    {
        if (input.Remaining == 0 || ReadNumbers(input) is not [>= 0 and <= uint.MaxValue and var word, ..])
        {
            return;
        }

        long flags = (long)word, kind = flags & 0xFF;
        if (kind > LastNumeric)
        {
            // Objects and function handles have a layout of their own.
            return;
        }

        long[] shape = [.. ReadNumbers(input).ToArray(file).Select(length => Math.Max(0, input.ToWhole(length)))];
        string ownName = UserText.Decode(ReadElement(input).Bytes), name = field ?? ownName;
        if (kind == Struct && shape is [1, 1] && depth < DeepestStruct)
        {
            ReadFields(input, name, depth);
            return;
        }

        arrays.Add((kind, shape) switch
        {
            _ when (flags & ComplexFlag) != 0 => StoredArray.Unusable(name, "is complex"),
            (Sparse, [var rows, var columns]) => ReadSparse(input, name, rows, columns, (flags & LogicalFlag) != 0),
            ( >= FirstNumeric, [var rows, var columns]) => ReadDense(input, name, rows, columns),
            ( >= FirstNumeric, _) => StoredArray.Unusable(name, "has more than two axes"),
            _ => StoredArray.Unusable(name, "is not of numbers"),
        });
    }

    private StoredArray ReadDense(Scanner input, string name, long height, long width)
    {
        StoredNumbers values = ReadNumbers(input);
        bool isWhole = values.Length == (double)height * width;
        return isWhole ? new StoredArray(name, height, width, values) : throw file.Damaged(input.Part!);
    }

    private void ReadFields(Scanner input, string name, int depth)
    {
        int width = ReadNumbers(input) is [>= 1 and <= int.MaxValue and var length] ? (int)length : 1;
        foreach (byte[] padded in ReadElement(input).Bytes.Chunk(width))
        {
            string field = UserText.Decode(padded.AsSpan().TrimEnd((byte)0));
            ReadArray(Open(ReadElement(input).Bytes, input.Part!), $"{name}.{field}", depth + 1);
        }
    }

    // The arrays may have room for more entries than the column starts use.
    private StoredArray ReadSparse(Scanner input, string name, long height, long width, bool isLogical)
    {
        StoredNumbers rows = ReadNumbers(input), starts = ReadNumbers(input);

        // MATLAB tags the bytes of a logical matrix as doubles. They are all true in any case.
        StoredNumbers values = isLogical ? Ones(rows.Length) : ReadNumbers(input);
        int[] columns = StoredArray.Expand(file, name, starts, width, Math.Min(rows.Length, values.Length));
        Range used = ..columns.Length;
        int[] indices = StoredArray.Indices(file, rows[used]);
        return StoredArray.Sparse(file, name, (height, width), indices, columns, values[used]);
    }

    private static StoredNumbers Ones(int count) =>
        new(Enumerable.Repeat((byte)1, count).ToArray(), NumberType.UInt8, isBigEndian: false);
}
