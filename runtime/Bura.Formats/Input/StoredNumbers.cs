using System.Runtime.CompilerServices;

namespace Bura.Formats.Input;

/// <summary>A list of numbers that stays as the file stores it, so that a byte does not grow to a double.</summary>
internal sealed record StoredNumbers
{
    private readonly double[]? parsed;
    private readonly ArraySegment<byte> bytes;
    private readonly NumberType type;
    private readonly bool isBigEndian;

    public StoredNumbers(double[] values)
    {
        parsed = values;
        type = NumberType.Float64;
        Length = values.Length;
    }

    public StoredNumbers(ArraySegment<byte> bytes, NumberType type, bool isBigEndian)
    {
        this.bytes = bytes;
        this.type = type;
        this.isBigEndian = isBigEndian;
        Length = bytes.Count / type.Size();
    }

    public static StoredNumbers Empty { get; } = new([]);

    public int Length { get; private init; }

    /// <summary>The bytes that each number takes now.</summary>
    public int Size => type.Size();

    private int First { get; init; }

    public double this[int index]
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        get => parsed is null
            ? BinaryNumbers.Read(bytes.AsSpan((First + index) * Size), type, isBigEndian)
            : parsed[First + index];
    }

    public StoredNumbers Slice(int start, int length) => this with { First = First + start, Length = length };

    /// <summary>The numbers as doubles, within the file's limit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] ToArray(SourceFile file)
    {
        if (parsed?.Length == Length)
        {
            return parsed;
        }

        double[] values = file.NewDoubles(Length, Size);
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = this[i];
        }

        return values;
    }
}
