namespace Bura.Hypre;

/// <summary>Moves checked rows into hypre, and holds the two vectors that every product and solve passes through. All of it is collective.</summary>
internal sealed class HypreWorkspace(Communicator ranks, Partition partition, HandleScope scope)
{
    public Communicator Ranks { get; } = ranks;

    public HypreVector Input { get; } = new(ranks, partition, scope);

    public HypreVector Output { get; } = new(ranks, partition, scope);

    /// <returns>The ParCSR matrix, which lives as long as <paramref name="owner"/>.</returns>
    public nint CreateMatrix(LocalRows rows, HandleScope owner)
    {
        int[] indices = [.. Enumerable.Range(partition.First, partition.Count)];
        int[] sizes = [.. Enumerable.Range(0, partition.Count).Select(row => rows.Starts[row + 1] - rows.Starts[row])];
        HypreApi.ClearAllErrors();
        HypreApi.IJMatrixCreate(Ranks.Handle, partition.First, partition.Last, partition.First, partition.Last, out nint matrix);
        owner.Own(matrix, HypreApi.IJMatrixDestroy);
        HypreApi.IJMatrixSetObjectType(matrix, HypreApi.ParCsrObject);
        HypreApi.IJMatrixSetRowSizes(matrix, sizes);
        HypreApi.IJMatrixInitialize(matrix);
        HypreApi.IJMatrixSetValues(matrix, partition.Count, sizes, indices, rows.Columns, rows.Values);
        HypreApi.IJMatrixAssemble(matrix);
        HypreApi.IJMatrixGetObject(matrix, out nint parCsr);
        CheckErrors("assembling a matrix");
        return parCsr;
    }

    public void Multiply(nint matrix, ReadOnlySpan<double> x, Span<double> result)
    {
        Input.CopyFrom(x);
        HypreApi.ParCSRMatrixMatvec(1, matrix, Input.ParVector, 0, Output.ParVector);
        Output.CopyTo(result);
    }

    public void CheckErrors(string activity)
    {
        int flags = HypreApi.GetError();
        HypreApi.ClearAllErrors();
        Ranks.Agree(flags == 0 ? null : new InvalidOperationException(
            FormattableString.Invariant($"hypre reported error {flags} while {activity}. Check that the matrices are positive definite, and that memory suffices.")));
    }
}
