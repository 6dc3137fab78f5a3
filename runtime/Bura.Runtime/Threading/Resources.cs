using Bura.Vectorization;

namespace Bura.Threading;

/// <summary>What a built-in solver may use of the machine.</summary>
/// <param name="Threads">The most threads.</param>
/// <param name="Lanes">The doubles in the widest vector.</param>
/// <param name="Bytes">The most memory for one sum.</param>
internal readonly record struct Resources(int Threads, int Lanes, long Bytes)
{
    private const double BytesInMebibyte = 1 << 20;

    public InsufficientMemoryException Refusal(string what, long need, string cure)
    {
        double needed = need / BytesInMebibyte, limit = Bytes / BytesInMebibyte;
        string shortage = FormattableString.Invariant($"needs {needed:0.###} MiB, but the limit is {limit:0.###} MiB");
        return new($"{what} {shortage}. Raise the memory limit, or {cure}.");
    }
}
