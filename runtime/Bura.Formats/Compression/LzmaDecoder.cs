namespace Bura.Formats.Compression;

/// <summary>Decodes LZMA's literals and matches. The sizes of the models are those that the format fixes.</summary>
internal sealed class LzmaDecoder(int properties)
{
    // The state recalls the last few packets. Below this one, the last was a literal.
    private const int FirstStateAfterMatch = 7;
    private const int States = 12;
    private const int Positions = 16;
    private const int LiteralModel = 0x300;
    private const int ShortestMatch = 2;
    private const int SlotBits = 6;
    private const int FirstDirectSlot = 14;
    private const int AlignedBits = 4;

    // Two flags, then a tree of 8 for each position, twice, then one of 256.
    private const int LengthModel = 2 + (2 * Positions * 8) + 256;

    private static readonly int[] StateAfterLiteral = [0, 0, 0, 0, 1, 2, 3, 4, 5, 6, 4, 5];

    private readonly int contextBits = properties % 9;
    private readonly int literalMask = (1 << (properties / 9 % 5)) - 1;
    private readonly int positionMask = (1 << (properties / 45)) - 1;
    private readonly ushort[] literals = RangeDecoder.EvenOdds(LiteralModel * Positions);
    private readonly ushort[] isMatch = RangeDecoder.EvenOdds(States * Positions);
    private readonly ushort[] isLongRepeat = RangeDecoder.EvenOdds(States * Positions);
    private readonly ushort[] repeatChoices = RangeDecoder.EvenOdds(States * 4);
    private readonly ushort[] matchLengths = RangeDecoder.EvenOdds(LengthModel);
    private readonly ushort[] repeatLengths = RangeDecoder.EvenOdds(LengthModel);
    private readonly ushort[] slots = RangeDecoder.EvenOdds(4 << SlotBits);
    private readonly ushort[] nearDistances = RangeDecoder.EvenOdds(128);
    private readonly ushort[] aligned = RangeDecoder.EvenOdds(1 << AlignedBits);
    private readonly int[] distances = new int[4];
    private int state;

    public int Properties => properties;

    /// <summary>Fills the output from a position on. What lies before it is the dictionary.</summary>
    public void Decode(byte[] chunk, Span<byte> output, int position)
    {
        var input = new RangeDecoder(chunk);
        while (position < output.Length)
        {
            int phase = position & positionMask;
            if (input.Bit(ref isMatch[(state * Positions) + phase]) == 0)
            {
                output[position] = Literal(input, output[..position]);
                position++;
                continue;
            }

            int length = input.Bit(ref repeatChoices[4 * state]) == 0 ? Match(input, phase) : Repeat(input, phase);
            for (; length > 0; length--, position++)
            {
                output[position] = output[position - distances[0] - 1];
            }
        }
    }

    // After a match, the byte that would have continued it guides the odds for as long as the two agree.
    private byte Literal(RangeDecoder input, ReadOnlySpan<byte> before)
    {
        int previous = before.IsEmpty ? 0 : before[^1];
        int context = ((before.Length & literalMask) << contextBits) + (previous >> (8 - contextBits));
        Span<ushort> model = literals.AsSpan(context * LiteralModel, LiteralModel);
        bool agrees = state >= FirstStateAfterMatch;
        int guide = agrees ? before[before.Length - distances[0] - 1] : 0, symbol = 1;
        for (int place = 7; place >= 0; place--)
        {
            int expected = (guide >> place) & 1;
            int bit = input.Bit(ref model[symbol + (agrees ? (1 + expected) << 8 : 0)]);
            (symbol, agrees) = ((symbol << 1) | bit, agrees && bit == expected);
        }

        state = StateAfterLiteral[state];
        return (byte)symbol;
    }

    private int Match(RangeDecoder input, int phase)
    {
        int length = Length(input, matchLengths, phase);
        int slot = input.Tree(slots.AsSpan(Math.Min(length - ShortestMatch, 3) << SlotBits), SlotBits);
        int bits = (slot >> 1) - 1, distance = slot < 4 ? slot : (2 | (slot & 1)) << bits;
        if (slot >= FirstDirectSlot)
        {
            distance += input.Direct(bits - AlignedBits) << AlignedBits;
            distance += input.Tree(aligned, AlignedBits, isLowestFirst: true);
        }
        else if (slot >= 4)
        {
            distance += input.Tree(nearDistances.AsSpan(distance - slot), bits, isLowestFirst: true);
        }

        Promote(distance, distances.Length - 1);
        state = state < FirstStateAfterMatch ? 7 : 10;
        return length;
    }

    // A match at one of the last four distances.
    private int Repeat(RangeDecoder input, int phase)
    {
        int which = 0;
        while (which < 3 && input.Bit(ref repeatChoices[(4 * state) + 1 + which]) == 1)
        {
            which++;
        }

        if (which == 0 && input.Bit(ref isLongRepeat[(state * Positions) + phase]) == 0)
        {
            state = state < FirstStateAfterMatch ? 9 : 11;
            return 1;
        }

        Promote(distances[which], which);
        state = state < FirstStateAfterMatch ? 8 : 11;
        return Length(input, repeatLengths, phase);
    }

    private void Promote(int distance, int replaced)
    {
        Array.Copy(distances, 0, distances, 1, replaced);
        distances[0] = distance;
    }

    private static int Length(RangeDecoder input, ushort[] model, int phase)
    {
        for (int range = 0; range < 2; range++)
        {
            if (input.Bit(ref model[range]) == 0)
            {
                Span<ushort> tree = model.AsSpan(2 + (8 * ((range * Positions) + phase)));
                return ShortestMatch + (8 * range) + input.Tree(tree, 3);
            }
        }

        return ShortestMatch + 16 + input.Tree(model.AsSpan(LengthModel - 256), 8);
    }
}
