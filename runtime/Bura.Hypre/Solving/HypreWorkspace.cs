using Bura.Hypre.Native;
using Bura.Hypre.Ranks;
using Bura.Hypre.Rows;

namespace Bura.Hypre.Solving;

/// <summary>
/// Moves checked rows into hypre, and holds the two vectors that every product and solve passes through. All of it is
/// collective.
/// </summary>
internal sealed class HypreWorkspace(Communicator ranks, Partition partition, HandleScope scope)
{
    public Communicator Ranks { get; } = ranks;

    public HypreVector Input { get; } = new(ranks, partition, scope);

    public HypreVector Output { get; } = new(ranks, partition, scope);

    /// <returns>The ParCSR matrix, which lives as long as <paramref name="owner"/>.</returns>
    public nint CreateMatrix(LocalRows rows, HandleScope owner)
    {
        int[] indices = [.. Enumerable.Range(partition.First, partition.Count)];
        int[] sizes = [.. rows.Starts.Zip(rows.Starts.Skip(1), (start, end) => end - start)];
        HypreApi.ClearAllErrors();
        (int first, int last) = (partition.First, partition.Last);
        HypreApi.IJMatrixCreate(Ranks.Handle, first, last, first, last, out nint matrix);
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
        const string Cure = "Check that the matrices are positive definite, and that memory suffices.";
        int flags = HypreApi.GetError();
        HypreApi.ClearAllErrors();
        Ranks.Agree(flags == 0 ? null : new InvalidOperationException(
            FormattableString.Invariant($"hypre reported error {flags} while {activity}. {Cure}")));
    }
}
