using Bura.Formats.Input;

namespace Bura.Formats.Vtk;

/// <summary>Reads or skips the values of one array of legacy VTK, of any type, with the notes that follow.</summary>
internal sealed class LegacyArrayReader(Scanner input)
{
    /// <summary>Reads a type of numbers, and then so many of them.</summary>
    public StoredNumbers ReadTyped(long count, int components = 1)
    {
        ReadOnlySpan<byte> word = input.Word();
        NumberType? type = BinaryNumbers.Named(UserText.Decode(word));
        return Read(type ?? throw input.Unexpected(word, "a type such as double"), count, components);
    }

    public StoredNumbers Read(NumberType type, long count, int components = 1)
    {
        StartValues();
        StoredNumbers values = input.Stored(count * components, type);
        SkipNotes(components);
        return values;
    }

    public void Skip(string type, long count, int components)
    {
        long length = count * components;
        switch (type.ToLowerInvariant())
        {
            case "string" or "utf8_string" when input.IsBinary:
                input.Line();
                for (; length > 0; length--)
                {
                    SkipBinaryString();
                }

                break;
            case "string" or "utf8_string" or "variant":
                SkipLines(1 + length);
                break;
            case "bit":
                StartValues();
                input.Skip(input.IsBinary ? (length + 7) / 8 : length, NumberType.UInt8);
                break;
            default:
                NumberType numberType = BinaryNumbers.Named(type)
                    ?? throw input.Error($"{UserText.Quote(type)} stands where a type should. Write the file again.");
                StartValues();
                input.Skip(length, numberType);
                break;
        }

        SkipNotes(components);
    }

    // Binary data starts on a new line.
    private void StartValues()
    {
        if (input.IsBinary)
        {
            input.Line();
        }
    }

    // The two highest bits say whether the length, which is the rest, takes 8, 4, 2 or 1 bytes.
    private void SkipBinaryString()
    {
        byte first = input.Take(1)[0];
        long length = first & 0x3F;
        foreach (byte next in input.Take((8 >> (first >> 6)) - 1))
        {
            length = (length << 8) | next;
        }

        input.Take(length);
    }

    // The notes end at a blank line. But each component has a line for its name, which is blank if it has none.
    private void SkipNotes(int components)
    {
        if (!input.Takes("METADATA"u8))
        {
            return;
        }

        input.Line();
        while (input.Line() is { IsEmpty: false } line)
        {
            SkipLines(System.Text.Ascii.EqualsIgnoreCase(line, "COMPONENT_NAMES"u8) ? components : 0);
        }
    }

    private void SkipLines(long count)
    {
        for (; count > 0 && input.Remaining > 0; count--)
        {
            input.Line();
        }
    }
}
