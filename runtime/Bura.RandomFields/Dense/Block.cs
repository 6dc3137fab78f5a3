namespace Bura.RandomFields.Dense;

/// <summary>A view of a dense matrix in native memory. One of its two steps is 1.</summary>
internal readonly unsafe struct Block(double* start, long rowStep, long columnStep)
{
    public readonly double* Start = start;
    public readonly long RowStep = rowStep;
    public readonly long ColumnStep = columnStep;

    public Block Transposed => new(Start, ColumnStep, RowStep);

    public static Block ByColumns(double* start, long height) => new(start, 1, height);

    public double* At(int row, int column) => Start + (row * RowStep) + (column * ColumnStep);

    /// <summary>So many entries downwards from one, in a block that is stored by columns.</summary>
    public Span<double> Down(int row, int column, int count) => new(At(row, column), count);

    public Block From(int row, int column) => new(At(row, column), RowStep, ColumnStep);
}
