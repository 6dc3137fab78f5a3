using System.Globalization;

namespace Bura.Files;

/// <summary>Prints Matrix Market text, with the fewest digits that read back as the same doubles.</summary>
internal sealed class MatrixMarketWriter
{
    // A double takes at most 24 characters, and one more for its separator.
    private const int LongestNumber = 32;

    // Large enough that writing costs little beside formatting.
    private const int BufferLength = 1 << 16;

    private readonly Stream stream;
    private readonly byte[] buffer = new byte[BufferLength];
    private int length;

    private MatrixMarketWriter(Stream stream, ReadOnlySpan<byte> banner)
    {
        this.stream = stream;
        banner.CopyTo(buffer);
        length = banner.Length;
    }

    public static void Write(Stream stream, SymmetricMatrix matrix)
    {
        var writer = new MatrixMarketWriter(stream, "%%MatrixMarket matrix coordinate real symmetric\n"u8);
        writer.Put(matrix.Size, ' ');
        writer.Put(matrix.Size, ' ');
        writer.Put(((long)matrix.EntryCount + matrix.Size) / 2, '\n');

        // By symmetry, a row from its diagonal on is a column of the lower triangle, which the format asks for.
        for (int column = 0; column < matrix.Size; column++)
        {
            for (int p = matrix.RowStartArray[column]; p < matrix.RowStartArray[column + 1]; p++)
            {
                if (matrix.ColumnArray[p] >= column)
                {
                    writer.Put(matrix.ColumnArray[p] + 1, ' ');
                    writer.Put(column + 1, ' ');
                    writer.Put(matrix.ValueArray[p], '\n');
                }
            }
        }

        writer.Flush();
    }

    public static void Write(Stream stream, ReadOnlySpan<double> vector)
    {
        var writer = new MatrixMarketWriter(stream, "%%MatrixMarket matrix array real general\n"u8);
        writer.Put(vector.Length, ' ');
        writer.Put(1, '\n');
        foreach (double value in vector)
        {
            writer.Put(value, '\n');
        }

        writer.Flush();
    }

    private void Put<T>(T number, char separator)
        where T : IUtf8SpanFormattable
    {
        if (length + LongestNumber > buffer.Length)
        {
            Flush();
        }

        number.TryFormat(buffer.AsSpan(length), out int written, default, CultureInfo.InvariantCulture);
        length += written;
        buffer[length++] = (byte)separator;
    }

    private void Flush()
    {
        stream.Write(buffer, 0, length);
        length = 0;
    }
}
