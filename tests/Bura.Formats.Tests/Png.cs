using System.Buffers.Binary;
using System.IO.Compression;
using Bura.Formats.Pictures;

namespace Bura.Formats.Tests;

/// <summary>Decodes a PNG file of 8-bit red, green and blue, with no help from what wrote it.</summary>
internal sealed class Png
{
    private const int Channels = 3;

    private readonly List<byte[]> rows = [];

    public Png(byte[] file)
    {
        Width = BinaryPrimitives.ReadInt32BigEndian(file.AsSpan(16));
        int height = BinaryPrimitives.ReadInt32BigEndian(file.AsSpan(20));
        using var data = new ZLibStream(
            new MemoryStream(file[(file.AsSpan().IndexOf("IDAT"u8) + 4)..]), CompressionMode.Decompress);

        // Each row starts with a black pixel, which the filters take to lie beyond the edge.
        var above = new byte[Channels * (Width + 1)];
        for (int y = 0; y < height; y++)
        {
            int filter = data.ReadByte();
            var row = new byte[above.Length];
            data.ReadExactly(row.AsSpan(Channels));
            for (int i = Channels; i < row.Length; i++)
            {
                row[i] += (byte)Predict(filter, row[i - Channels], above[i], above[i - Channels]);
            }

            rows.Add(row[Channels..]);
            above = row;
        }
    }

    public int Width { get; }

    public Colour[] Columns(int first, int count) =>
    [
        .. rows.SelectMany(row => row.Chunk(Channels).Skip(first).Take(count))
            .Select(pixel => new Colour(pixel[0], pixel[1], pixel[2])),
    ];

    private static int Predict(int filter, int left, int up, int corner) => filter switch
    {
        0 => 0,
        1 => left,
        2 => up,
        3 => (left + up) / 2,
        _ => new[] { left, up, corner }.MinBy(value => Math.Abs(left + up - corner - value)),
    };
}
