namespace Bura.Files;

/// <summary>Bytes that were already looked at, then the rest of their stream. A pipe cannot be rewound.</summary>
internal sealed class JoinedStream(ReadOnlyMemory<byte> head, Stream rest, bool ownsRest) : ForwardStream
{
    public override int Read(Span<byte> buffer)
    {
        if (head.IsEmpty)
        {
            return rest.Read(buffer);
        }

        int count = Math.Min(head.Length, buffer.Length);
        head.Span[..count].CopyTo(buffer);
        head = head[count..];
        return count;
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing && ownsRest)
        {
            rest.Dispose();
        }

        base.Dispose(disposing);
    }
}
