namespace Bura.Cholesky;

/// <summary>
/// Where the products of a strip go: in row r, to the first <c>min(Count, Diagonal + r + 1)</c> of the columns.
/// </summary>
internal unsafe struct TileTarget<T>
    where T : unmanaged
{
    public Strip<T> Strip;
    public int Rows;
    public int* Columns;
    public int Count;
    public int Diagonal;
}
