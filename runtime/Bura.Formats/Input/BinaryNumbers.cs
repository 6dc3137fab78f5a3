using System.Buffers.Binary;
using System.Runtime.CompilerServices;

namespace Bura.Formats.Input;

/// <summary>Reads stored numbers of every type as doubles, which hold each index and count exactly.</summary>
internal static class BinaryNumbers
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Size(this NumberType type) => type switch
    {
        NumberType.Int8 or NumberType.UInt8 => 1,
        NumberType.Int16 or NumberType.UInt16 => 2,
        NumberType.Int32 or NumberType.UInt32 or NumberType.Float32 => 4,
        _ => 8,
    };

    /// <summary>The type that VTK or PLY calls so, or null.</summary>
    public static NumberType? Named(string? name) => name?.ToLowerInvariant().Replace("vtktype", "") switch
    {
        "int8" or "char" or "signed_char" => NumberType.Int8,
        "uint8" or "uchar" or "unsigned_char" => NumberType.UInt8,
        "int16" or "short" => NumberType.Int16,
        "uint16" or "ushort" or "unsigned_short" => NumberType.UInt16,
        "int32" or "int" or "vtkidtype" => NumberType.Int32,
        "uint32" or "uint" or "unsigned_int" => NumberType.UInt32,
        "int64" or "long" => NumberType.Int64,
        "uint64" or "unsigned_long" => NumberType.UInt64,
        "float32" or "float" => NumberType.Float32,
        "float64" or "double" => NumberType.Float64,
        _ => null,
    };

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Read(ReadOnlySpan<byte> bytes, NumberType type, bool isBigEndian)
    {
        int size = type.Size();
        ulong bits = size switch
        {
            8 => BinaryPrimitives.ReadUInt64LittleEndian(bytes),
            4 => BinaryPrimitives.ReadUInt32LittleEndian(bytes),
            2 => BinaryPrimitives.ReadUInt16LittleEndian(bytes),
            _ => bytes[0],
        };
        bits = isBigEndian ? BinaryPrimitives.ReverseEndianness(bits) >> (64 - (8 * size)) : bits;
        return type switch
        {
            NumberType.Float64 => BitConverter.UInt64BitsToDouble(bits),
            NumberType.Float32 => BitConverter.UInt32BitsToSingle((uint)bits),
            NumberType.Int64 => (long)bits,
            NumberType.Int32 => (int)bits,
            NumberType.Int16 => (short)bits,
            NumberType.Int8 => (sbyte)bits,
            _ => (double)bits,
        };
    }

    /// <summary>Whether a number is whole, from 0 up to but not including the limit.</summary>
    public static bool IsIndex(double value, double limit) => value >= 0 && value < limit && double.IsInteger(value);
}
