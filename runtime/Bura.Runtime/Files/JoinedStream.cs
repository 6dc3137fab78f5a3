namespace Bura.Files;

/// <summary>One stream and then another, both left open. It stands in for rewinding, which a pipe cannot.</summary>
internal sealed class JoinedStream(Stream first, Stream second) : ForwardStream
{
    public long BytesOfFirst { get; private set; }

    public bool IsPastFirst { get; private set; }

    public override int Read(Span<byte> buffer)
    {
        int count = IsPastFirst ? 0 : first.Read(buffer);
        BytesOfFirst += count;
        IsPastFirst |= count == 0 && !buffer.IsEmpty;
        return IsPastFirst ? second.Read(buffer) : count;
    }
}
