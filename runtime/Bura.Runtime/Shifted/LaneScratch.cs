using Bura.Memory;

namespace Bura.Shifted;

/// <summary>Lane vectors that the groups of one sum use in turn. Pages that no solve touches cost no memory.</summary>
internal sealed class LaneScratch(int size, int lanes, int columns) : IDisposable
{
    private readonly NativeBlock solutions = NativeBlock.Take<double>((long)size * lanes * columns);
    private readonly NativeBlock corrections = NativeBlock.Take<double>((long)size * lanes);
    private readonly NativeBlock residuals = NativeBlock.Take<double>((long)size * lanes);

    /// <summary>The right-hand sides that <see cref="Solutions"/> can hold.</summary>
    public int Columns => columns;

    public static long Bytes(int size, int lanes, int columns) => (long)size * lanes * (columns + 2) * sizeof(double);

    public Span<TX> Solutions<TX>()
        where TX : unmanaged => solutions.AsSpan<TX>(size);

    public Span<T> Corrections<T>()
        where T : unmanaged => corrections.AsSpan<T>(size);

    public Span<T> Residuals<T>()
        where T : unmanaged => residuals.AsSpan<T>(size);

    public void Dispose()
    {
        solutions.Release();
        corrections.Release();
        residuals.Release();
    }
}
