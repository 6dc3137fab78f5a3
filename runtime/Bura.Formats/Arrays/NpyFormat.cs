using System.Globalization;
using System.Runtime.InteropServices;
using System.Text;
using Bura.Formats.Input;

namespace Bura.Formats.Arrays;

/// <summary>NumPy's file of one array. The header is only searched as text, and no pickle is opened.</summary>
internal static class NpyFormat
{
    private const int HeaderAlignment = 64;

    // The relative rounding of a float.
    private const double SingleRounding = 1.0 / (1 << 24);

    public static ReadOnlySpan<byte> Magic => [0x93, (byte)'N', (byte)'U', (byte)'M', (byte)'P', (byte)'Y'];

    public static StoredArray Read(SourceFile file, string name, byte[] bytes)
    {
        var array = ReadAnyShape(file, name, bytes, out long[] shape);
        return shape.Count(length => length != 1) > 2 ? StoredArray.Unusable(name, "has more than two axes") : array;
    }

    /// <summary>Reads an array that may have more than two axes, of which those after the first run together.</summary>
    public static StoredArray ReadAnyShape(SourceFile file, string name, byte[] bytes, out long[] shape)
    {
        var (input, header) = Open(file, name, bytes);
        string type = Between(header, "'descr'", '\'', '\'');
        shape = [.. Between(header, "'shape'", '(', ')')
            .Split(',', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
            .Select(text => uint.TryParse(text.TrimEnd('L'), CultureInfo.InvariantCulture, out uint length)
                ? (long)length
                : throw input.Error($"the header's shape is damaged. Save the array again."))];
        if (NumberTypeOf(type) is not { } numberType)
        {
            return StoredArray.Unusable(name, type switch
            {
                [_, 'O', ..] => "holds pickled objects, which are never opened",
                [_, 'c', ..] => "is complex",
                _ => "does not hold plain integers, floats or doubles",
            });
        }

        input.IsBigEndian = type[0] == '>';
        double count = shape.Aggregate(1.0, (product, length) => product * length);
        if (count * numberType.Size() != input.Remaining)
        {
            throw input.Error($"the data is cut short or too long for {count} values. Save the array again.");
        }

        long rows = shape.FirstOrDefault(length => length != 1, 1);
        return new StoredArray(name, rows, rows == 0 ? 0 : (long)count / rows, input.Stored((long)count, numberType))
        {
            IsRowByRow = !header.Replace(" ", "").Contains("'fortran_order':True", StringComparison.Ordinal),
            Rounding = numberType == NumberType.Float32 ? SingleRounding : 0,
        };
    }

    /// <summary>The ASCII letters of a string, in bytes or in UTF-32.</summary>
    public static string ReadText(SourceFile file, string name, byte[] bytes) =>
        Encoding.ASCII.GetString(Open(file, name, bytes).Input.Rest).Replace("\0", "");

    public static void Write(Stream stream, ReadOnlySpan<double> values)
    {
        char order = BitConverter.IsLittleEndian ? '<' : '>';
        string header = FormattableString.Invariant(
            $"{{'descr': '{order}f8', 'fortran_order': False, 'shape': ({values.Length},), }}");

        // The magic, version 1.0 and the header's length come before it, and it is padded to align the data.
        int length = (2 * HeaderAlignment) - Magic.Length - 4;
        stream.Write([.. Magic, 1, 0, (byte)length, 0, .. Encoding.ASCII.GetBytes(header.PadRight(length - 1) + '\n')]);
        stream.Write(MemoryMarshal.AsBytes(values));
    }

    private static (Scanner Input, string Header) Open(SourceFile file, string name, byte[] bytes)
    {
        string? part = ReferenceEquals(bytes, file.Bytes) ? null : $"array {UserText.Quote(name)}";
        var input = new Scanner(file, bytes) { IsBinary = true, Part = part };
        if (!input.Take(Magic.Length).SequenceEqual(Magic))
        {
            throw input.Error($"this is not a NumPy array. Save it with numpy.save.");
        }

        NumberType lengthType = input.Take(2)[0] == 1 ? NumberType.UInt16 : NumberType.UInt32;
        string header = Encoding.Latin1.GetString(input.Take(input.Whole(lengthType))).Replace('"', '\'');
        bool isWhole = header.Contains("'shape'", StringComparison.Ordinal);
        return isWhole ? (input, header) : throw input.Error($"the header is damaged. Save the array again.");
    }

    private static string Between(string header, string key, char open, char close)
    {
        int found = header.IndexOf(key, StringComparison.Ordinal);
        ReadOnlySpan<char> value = found < 0 ? [] : header.AsSpan(found + key.Length).TrimStart(": ");
        return value is [var first, .. var rest] && first == open && rest.IndexOf(close) is >= 0 and var end
            ? rest[..end].ToString()
            : "?";
    }

    private static NumberType? NumberTypeOf(string type) => type.TrimStart('<', '>', '|', '=') switch
    {
        "f8" => NumberType.Float64,
        "f4" => NumberType.Float32,
        "i8" => NumberType.Int64,
        "i4" => NumberType.Int32,
        "i2" => NumberType.Int16,
        "i1" => NumberType.Int8,
        "u8" => NumberType.UInt64,
        "u4" => NumberType.UInt32,
        "u2" => NumberType.UInt16,
        "u1" or "b1" => NumberType.UInt8,
        _ => null,
    };
}
