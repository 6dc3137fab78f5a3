using Bura.Vectorization;

namespace Bura.Threading;

/// <summary>What a built-in solver may use of the machine.</summary>
/// <param name="Threads">The most threads.</param>
/// <param name="Lanes">The doubles in the widest vector.</param>
/// <param name="Bytes">The most memory for one sum.</param>
internal readonly record struct Resources(int Threads, int Lanes, long Bytes)
{
    public InsufficientMemoryException Refusal(string what, long need, string cure) => new(FormattableString.Invariant(
        $"{what} needs {need / 1048576.0:0.###} MiB, but the limit is {Bytes / 1048576.0:0.###} MiB. Raise the memory limit, or {cure}."));
}
