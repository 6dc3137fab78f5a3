using System.Runtime.InteropServices;
using Bura.Sparse;

namespace Bura;

/// <summary>
/// Collects the entries of a <see cref="SymmetricMatrix"/> in any order. Use it from one thread at a time.
/// </summary>
public sealed class SymmetricMatrixBuilder
{
    private readonly List<int> rows = [];
    private readonly List<int> columns = [];
    private readonly List<double> values = [];

    /// <summary>Starts a zero matrix with <paramref name="size"/> rows.</summary>
    public SymmetricMatrixBuilder(int size)
    {
        MatrixAssembly.CheckSize(size);
        Size = size;
    }

    /// <summary>The number of rows, and of columns.</summary>
    public int Size { get; }

    /// <summary>
    /// Adds a value to an entry <b>and to its mirror image</b>, so add each off-diagonal pair once. Indices count from
    /// 0.
    /// </summary>
    public void Add(int row, int column, double value)
    {
        MatrixAssembly.CheckPosition(Size, row, column);
        rows.Add(Math.Max(row, column));
        columns.Add(Math.Min(row, column));
        values.Add(value);
    }

    /// <summary>Builds the matrix of everything added so far.</summary>
    /// <exception cref="InvalidInputException">A value is not finite.</exception>
    public SymmetricMatrix Build() => SymmetricMatrix.FromEntries(
        Size,
        CollectionsMarshal.AsSpan(rows),
        CollectionsMarshal.AsSpan(columns),
        CollectionsMarshal.AsSpan(values),
        StoredTriangles.One);
}
