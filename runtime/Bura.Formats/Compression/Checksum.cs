namespace Bura.Formats.Compression;

/// <summary>A cyclic redundancy check with its bits reflected, as zip and xz compute theirs.</summary>
internal sealed class Checksum(ulong polynomial, ulong mask)
{
    private readonly ulong[] ofByte = [.. Enumerable.Range(0, 256).Select(value => Divide((ulong)value, polynomial))];

    public static Checksum Crc32 { get; } = new(0xEDB8_8320, uint.MaxValue);

    public static Checksum Crc64 { get; } = new(0xC96C_5795_D787_0F42, ulong.MaxValue);

    public ulong Of(ReadOnlySpan<byte> bytes)
    {
        ulong remainder = mask;
        foreach (byte next in bytes)
        {
            remainder = ofByte[(byte)remainder ^ next] ^ (remainder >> 8);
        }

        return remainder ^ mask;
    }

    private static ulong Divide(ulong remainder, ulong polynomial)
    {
        for (int bit = 0; bit < 8; bit++)
        {
            remainder = (remainder >> 1) ^ ((remainder & 1) * polynomial);
        }

        return remainder;
    }
}
