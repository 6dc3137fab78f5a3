using Bura.Native.Boundary;

namespace Bura.Native.Layouts;

/// <summary><c>bura_matrix</c>.</summary>
internal unsafe struct Matrix
{
    public int Size;
    public int EntryCount;
    public int* RowStarts;
    public int* Columns;
    public double* Values;
    public int OneTriangle;

    /// <param name="role">Starts the message of any refusal, which could otherwise be about either matrix.</param>
    public readonly SymmetricMatrix Copy(string role)
    {
        try
        {
            Sparse.MatrixAssembly.CheckSize(Size);
            return SymmetricMatrix.FromCompressedRows(
                Arguments.Array(RowStarts, Size + 1, "row_starts"),
                Arguments.Array(Columns, EntryCount, "columns"),
                Arguments.Array(Values, EntryCount, "values"),
                Arguments.Flag(OneTriangle, "one_triangle") ? StoredTriangles.One : StoredTriangles.Both);
        }
        catch (InvalidInputException mistake)
        {
            throw Arguments.Bad($"{role}: {Explanations.Of(mistake).Message}");
        }
    }
}
