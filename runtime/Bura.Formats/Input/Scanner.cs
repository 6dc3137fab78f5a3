using System.Runtime.CompilerServices;
using Bura.Files;

namespace Bura.Formats.Input;

/// <summary>Walks through a file of words and numbers, in text or binary. Its errors give the place.</summary>
internal sealed class Scanner(SourceFile file, ArraySegment<byte> bytes)
{
    // Every whole number up to here is a double.
    private const double LargestWhole = 1L << 53;

    // Where the last thing that was read began.
    private int mark;

    public Scanner(SourceFile file)
        : this(file, file.Bytes)
    {
    }

    public int Position { get; private set; }

    public int Remaining => bytes.Count - Position;

    public ReadOnlySpan<byte> Rest => bytes.AsSpan(Position);

    /// <summary>Whether <see cref="Number"/> reads binary. Words and lines are text in any case.</summary>
    public bool IsBinary { get; set; }

    public bool IsBigEndian { get; set; }

    /// <summary>The place for messages, when the bytes are only a part of the file.</summary>
    public string? Part { get; init; }

    /// <summary>The next word, on any line; empty at the end of the file.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<byte> Word()
    {
        ReadOnlySpan<byte> text = bytes;
        int end = Position;
        while (end < text.Length && text[end] <= ' ')
        {
            end++;
        }

        int start = end;
        while (end < text.Length && text[end] > ' ')
        {
            end++;
        }

        (mark, Position) = (end > start ? start : mark, end);
        return text[start..end];
    }

    public string Text() => UserText.Decode(Word());

    /// <summary>Takes the next word if it is this one, in either case.</summary>
    public bool Takes(ReadOnlySpan<byte> word)
    {
        var before = (Position, mark);
        bool matches = System.Text.Ascii.EqualsIgnoreCase(Word(), word);
        (Position, mark) = matches ? (Position, mark) : before;
        return matches;
    }

    public void Expect(ReadOnlySpan<byte> word)
    {
        if (!Takes(word))
        {
            throw Unexpected(Word(), UserText.Decode(word));
        }
    }

    /// <summary>The rest of the current line, trimmed. Moves to the start of the next.</summary>
    public ReadOnlySpan<byte> Line()
    {
        ReadOnlySpan<byte> rest = Rest;
        int length = rest.IndexOfAny((byte)'\n', (byte)'\r');
        length = length < 0 ? rest.Length : length;
        mark = Position;
        Position += rest[length..].StartsWith("\r\n"u8) ? length + 2 : Math.Min(length + 1, rest.Length);
        return Tokens.Trim(rest[..length]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<byte> Take(long count)
    {
        mark = Position;
        Position += count >= 0 && count <= Remaining ? (int)count : throw CutShort();
        return bytes.AsSpan(mark..Position);
    }

    /// <summary>The same bytes as <see cref="Take"/> gives, to be kept.</summary>
    public ArraySegment<byte> TakeSegment(long count)
    {
        Take(count);
        return bytes[mark..Position];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Number(NumberType type) =>
        IsBinary ? BinaryNumbers.Read(Take(type.Size()), type, IsBigEndian) : Parse(Word());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Whole(NumberType type) => ToWhole(Number(type));

    /// <summary>Reads how many things follow, each of at least a byte, so that a false count takes no memory.</summary>
    public int Count(NumberType type) => Fit(Whole(type));

    /// <summary>The same for a count that is text even in a binary file.</summary>
    public int TextCount() => Fit(ToWhole(Parse(Word())));

    public double[] Numbers(long count, NumberType type)
    {
        double[] values = file.NewDoubles(Fit(count), IsBinary ? type.Size() : ReadingMemory.LeastBytesInText);
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = Number(type);
        }

        return values;
    }

    /// <summary>Reads numbers, but leaves binary ones where they are.</summary>
    public StoredNumbers Stored(long count, NumberType type) => IsBinary
        ? new(TakeSegment((long)Fit(count) * type.Size()), type, IsBigEndian)
        : new(Numbers(count, type));

    /// <summary>Passes over numbers that nobody needs.</summary>
    public void Skip(long count, NumberType type)
    {
        for (int left = Fit(count); left > 0; left--)
        {
            Number(type);
        }
    }

    /// <summary>NaN and infinity are numbers here: an array that nobody asks for may hold them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Parse(ReadOnlySpan<byte> word)
    {
        if (NumberParser.TryParse(word, out double value))
        {
            return value;
        }

        return !word.IsEmpty && FieldReader.IsPlaceholder(word) ? double.NaN : throw Unexpected(word, "a number");
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long ToWhole(double value) =>
        double.IsInteger(value) && Math.Abs(value) < LargestWhole ? (long)value : throw NotWhole(value);

    public InvalidInputException Error(FormattableString message)
    {
        ReadOnlySpan<byte> before = bytes.AsSpan(0, mark);
        int line = 1 + Math.Max(before.Count((byte)'\n'), before.Count((byte)'\r'));
        FormattableString place = IsBinary ? $"byte {mark}" : (FormattableString)$"line {line}";
        return file.Error(Part ?? FormattableString.Invariant(place), message);
    }

    public InvalidInputException CutShort() => Error($"the file is cut short. Copy or write it again.");

    public InvalidInputException Unexpected(ReadOnlySpan<byte> found, string wanted)
    {
        if (FieldReader.HasCommaInNumber(found))
        {
            return Error($"{LineReader.Quote(found)} has a comma. Write decimal points, and blanks between numbers.");
        }

        return (found.IsEmpty, Remaining) switch
        {
            (true, 0) => CutShort(),
            (true, _) => Error($"the line lacks {wanted}. Complete it, or write the file again."),
            _ => Error($"{LineReader.Quote(found)} stands where {wanted} should. Mend it, or write the file again."),
        };
    }

    private int Fit(long count) => count >= 0 && count <= Remaining
        ? (int)count
        : throw Error($"{count} items cannot follow: the file is cut short or damaged. Copy or write it again.");

    private InvalidInputException NotWhole(double value) =>
        Error($"{value} stands where a count or an index should. Mend it, or write the file again.");
}
