using Bura.Memory;

namespace Bura.Solvers;

/// <summary>The lane vectors of conjugate gradients, which the groups of one sum use in turn.</summary>
internal sealed class KrylovVectors(int size, int lanes) : IDisposable
{
    private const int Count = 3;

    private readonly NativeBlock residual = NativeBlock.Take<double>((long)size * lanes);
    private readonly NativeBlock direction = NativeBlock.Take<double>((long)size * lanes);
    private readonly NativeBlock product = NativeBlock.Take<double>((long)size * lanes);

    public static long Bytes(int size, int lanes) => (long)Count * size * lanes * sizeof(double);

    public Span<T> Residual<T>()
        where T : unmanaged => residual.AsSpan<T>(size);

    public Span<T> Direction<T>()
        where T : unmanaged => direction.AsSpan<T>(size);

    public Span<T> Product<T>()
        where T : unmanaged => product.AsSpan<T>(size);

    public void Dispose()
    {
        residual.Release();
        direction.Release();
        product.Release();
    }
}
