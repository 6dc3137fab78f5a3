using Bura.Memory;

namespace Bura.RandomFields.Dense;

/// <summary>Uninitialised native doubles, which grow on demand and lose their contents when they do.</summary>
internal sealed unsafe class Scratch : IDisposable
{
    private NativeBlock? block;
    private long capacity = -1;

    public double* Start { get; private set; }

    public double* Reserve(long count)
    {
        if (count > capacity)
        {
            Dispose();
            block = NativeBlock.Take<double>(count);
            capacity = count;
            Start = (double*)block.Address;
        }

        return Start;
    }

    public void Dispose()
    {
        block?.Release();
        (block, capacity) = (null, -1);
        Start = null;
    }
}
