using System.Buffers.Binary;
using System.IO.Hashing;
using Bura.Formats.Compression;

namespace Bura.Formats.Tests;

public class XzTests
{
    private const int BlockHeader = 12, DictionaryCode = 16, HeaderCheck = 20;

    private static readonly byte[] Plain = [.. Enumerable.Range(0, 64).Select(i => (byte)(i % 8))];

    // As liblzma packs it.
    private static byte[] Packed => Convert.FromBase64String(
        "/Td6WFoAAATm1rRGAgAhARYAAAB0L+Wj4AA/AA5dAAAAUlAKhPmb"
        + "yuJoBAAAAAAAt55qu57I9mQAASpAkzgxOR+2830BAAAAAARZWg==");

    [Fact]
    public void OnlyTheDeclaredLengthIsUnpacked()
    {
        var target = new byte[Plain.Length];
        Assert.True(Xz.TryUnpack(Packed, target));
        Assert.Equal(Plain, target);
        Assert.False(Xz.TryUnpack(Packed, new byte[Plain.Length - 1]));
        Assert.False(Xz.TryUnpack(Packed, new byte[Plain.Length + 1]));
    }

    [Fact]
    public void NoFlippedBitOrCutGivesOtherData()
    {
        for (int bit = 0; bit < 8 * Packed.Length; bit++)
        {
            byte[] damaged = Packed, target = new byte[Plain.Length];
            damaged[bit / 8] ^= (byte)(1 << (bit % 8));
            Assert.True(!Xz.TryUnpack(damaged, target) || target.SequenceEqual(Plain));
            Assert.True(!Xz.TryUnpack(Packed.AsSpan(0, bit / 8), target) || target.SequenceEqual(Plain));
        }
    }

    [Theory]
    [InlineData(28, true)] // 64 MiB, as the highest preset has.
    [InlineData(36, false)] // 1 GiB.
    [InlineData(40, false)] // 4 GiB.
    public void AHeaderCannotClaimMemoryForItsDictionary(byte code, bool isRead)
    {
        byte[] packed = Packed;
        packed[DictionaryCode] = code;
        uint check = Crc32.HashToUInt32(packed.AsSpan(BlockHeader..HeaderCheck));
        BinaryPrimitives.WriteUInt32LittleEndian(packed.AsSpan(HeaderCheck), check);

        long before = GC.GetAllocatedBytesForCurrentThread();
        Assert.Equal(isRead, Xz.TryUnpack(packed, new byte[Plain.Length]));
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 1 << 20);
    }
}
