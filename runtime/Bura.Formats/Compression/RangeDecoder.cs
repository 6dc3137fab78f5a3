namespace Bura.Formats.Compression;

/// <summary>LZMA's arithmetic decoder: each bit comes with a probability, which then adapts to it.</summary>
internal sealed class RangeDecoder(byte[] input)
{
    private const int ProbabilityBits = 11;
    private const int AdaptationBits = 5;
    private const uint LeastRange = 1 << 24;

    private uint range = uint.MaxValue;
    private uint code = System.Buffers.Binary.BinaryPrimitives.ReadUInt32BigEndian(input.AsSpan(1));
    private int position = 1 + sizeof(uint);

    public static ushort[] EvenOdds(int count) => [.. Enumerable.Repeat((ushort)(1 << (ProbabilityBits - 1)), count)];

    public int Bit(ref ushort probability)
    {
        Refill();
        uint bound = (range >> ProbabilityBits) * probability;
        if (code < bound)
        {
            range = bound;
            probability += (ushort)(((1 << ProbabilityBits) - probability) >> AdaptationBits);
            return 0;
        }

        (range, code) = (range - bound, code - bound);
        probability -= (ushort)(probability >> AdaptationBits);
        return 1;
    }

    /// <summary>Bits at even odds, the highest first.</summary>
    public int Direct(int bits)
    {
        int value = 0;
        for (; bits > 0; bits--)
        {
            Refill();
            range >>= 1;
            value = (value << 1) | (code >= range ? 1 : 0);
            code -= code >= range ? range : 0;
        }

        return value;
    }

    /// <summary>A number whose every bit has the bits before it as its context.</summary>
    public int Tree(Span<ushort> probabilities, int bits, bool isLowestFirst = false)
    {
        int node = 1, reversed = 0;
        for (int i = 0; i < bits; i++)
        {
            int bit = Bit(ref probabilities[node]);
            (node, reversed) = ((node << 1) | bit, reversed | (bit << i));
        }

        return isLowestFirst ? reversed : node - (1 << bits);
    }

    private void Refill()
    {
        if (range < LeastRange)
        {
            (range, code) = (range << 8, (code << 8) | input[position++]);
        }
    }
}
