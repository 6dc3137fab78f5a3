using System.Buffers.Binary;

namespace Bura.Formats.Compression;

/// <summary>Unpacks an xz stream of one block of LZMA2 chunks, which is what VTK's and meshio's "LZMA" is.</summary>
internal static class Xz
{
    private const int StreamHeaderBytes = 12;
    private const int CheckTypeOffset = 7;
    private const byte Crc32Check = 1;
    private const byte Crc64Check = 4;

    // A chunk's first byte: below Packed it is stored as it is, and from each further value on it resets more.
    private const int Packed = 0x80;
    private const int ResetsState = 0xA0;
    private const int HasProperties = 0xC0;

    private static ReadOnlySpan<byte> Magic => [0xFD, (byte)'7', (byte)'z', (byte)'X', (byte)'Z', 0];

    /// <returns>False if the data is damaged, or does not fill the target exactly.</returns>
    public static bool TryUnpack(ReadOnlySpan<byte> packed, Span<byte> target)
    {
        try
        {
            return packed.StartsWith(Magic) && Unpack(packed, target);
        }
        catch (Exception error) when (error is IndexOutOfRangeException or ArgumentOutOfRangeException)
        {
            // Damage shows as a length or a distance that leaves the buffers.
            return false;
        }
    }

    private static bool Unpack(ReadOnlySpan<byte> packed, Span<byte> target)
    {
        int position = StreamHeaderBytes + (4 * (packed[StreamHeaderBytes] + 1)), done = 0;
        LzmaDecoder? decoder = null;
        while (packed[position++] is > 0 and var control)
        {
            int size = BinaryPrimitives.ReadUInt16BigEndian(packed[position..]) + 1, stored = size;
            position += sizeof(ushort);
            if (control < Packed)
            {
                packed.Slice(position, size).CopyTo(target.Slice(done, size));
            }
            else
            {
                size += (control & 0x1F) << 16;
                stored = BinaryPrimitives.ReadUInt16BigEndian(packed[position..]) + 1;
                position += sizeof(ushort);
                int properties = control >= HasProperties ? packed[position++] : decoder?.Properties ?? 0;
                decoder = control >= ResetsState || decoder is null ? new LzmaDecoder(properties) : decoder;
                decoder.Decode(packed.Slice(position, stored).ToArray(), target[..(done + size)], done);
            }

            (position, done) = (position + stored, done + size);
        }

        ReadOnlySpan<byte> check = packed[((position + 3) & ~3)..];
        return done == target.Length && packed[CheckTypeOffset] switch
        {
            Crc32Check => BinaryPrimitives.ReadUInt32LittleEndian(check) == Checksum.Crc32.Of(target),
            Crc64Check => BinaryPrimitives.ReadUInt64LittleEndian(check) == Checksum.Crc64.Of(target),
            _ => true,
        };
    }
}
