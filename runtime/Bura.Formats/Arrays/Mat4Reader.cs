using System.Buffers.Binary;
using Bura.Formats.Input;

namespace Bura.Formats.Arrays;

/// <summary>Reads MATLAB's version 4: one matrix after another, each under five integers and its name.</summary>
internal static class Mat4Reader
{
    // The first integer's decimal digits are the byte order, zero, the type of the numbers, and the kind of matrix.
    private const int LargestCode = 1052;
    private const int Text = 1;
    private const int Sparse = 2;

    private static readonly NumberType[] Types =
    [
        NumberType.Float64, NumberType.Float32, NumberType.Int32, NumberType.Int16, NumberType.UInt16, NumberType.UInt8,
    ];

    public static List<StoredArray> Read(SourceFile file) => file.WithinMemory(() => ReadAll(file));

    private static List<StoredArray> ReadAll(SourceFile file)
    {
        var input = new Scanner(file) { IsBinary = true };
        input.IsBigEndian =
            BinaryPrimitives.TryReadUInt32LittleEndian(input.Rest, out uint first) && first > LargestCode;
        var arrays = new List<StoredArray>();
        while (input.Remaining > 0)
        {
            long code = input.Whole(NumberType.UInt32);
            if (code > LargestCode || code % 1000 / 10 >= Types.Length || code % 10 > Sparse)
            {
                throw input.Error($"this is not a MATLAB array. Save it again with -v7.");
            }

            int rows = input.Count(NumberType.Int32), columns = input.Count(NumberType.Int32);
            bool isComplex = input.Whole(NumberType.Int32) != 0;
            string name = UserText.Decode(input.Take(input.Count(NumberType.Int32)).TrimEnd((byte)0));
            StoredNumbers values = input.Stored((isComplex ? 2L : 1L) * rows * columns, Types[code % 1000 / 10]);
            arrays.Add((code % 10) switch
            {
                Text => StoredArray.Unusable(name, "is text"),
                Sparse when columns == 3 && rows > 0 && !isComplex => FromTriples(file, name, values, rows - 1),
                _ when isComplex || code % 10 == Sparse => StoredArray.Unusable(name, "is complex"),
                _ => new StoredArray(name, rows, columns, values),
            });
        }

        return arrays;
    }

    // Three columns: rows and columns from 1, and values. A last triple gives the size.
    private static StoredArray FromTriples(SourceFile file, string name, StoredNumbers table, int count)
    {
        StoredNumbers Column(int column) => table[(column * (count + 1))..][..count];
        int[] FromZero(int column) => StoredArray.Indices(file, Column(column), first: 1);
        long Size(int column) => (long)Math.Clamp(table[(column * (count + 1)) + count], 0, int.MaxValue);
        return StoredArray.Sparse(file, name, (Size(0), Size(1)), FromZero(0), FromZero(1), Column(2));
    }
}
