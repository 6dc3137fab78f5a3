namespace Bura.Ordering;

/// <summary>
/// Adjacent columns of the factor that share their rows. Values lie row by row: first the triangle on the diagonal,
/// packed, then <see cref="RowCount"/> rows of <see cref="Width"/> values.
/// </summary>
internal readonly record struct Panel(int First, int Width, int RowStart, int RowCount, long ValueStart)
{
    public int TriangleSize => Width * (Width + 1) / 2;

    public long ValueCount => TriangleSize + ((long)Width * RowCount);
}
