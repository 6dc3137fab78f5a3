using Bura.Hypre.Native;
using Bura.Hypre.Ranks;
using Bura.Hypre.Rows;

namespace Bura.Hypre.Solving;

/// <summary>A distributed vector in hypre's memory.</summary>
internal sealed class HypreVector
{
    private readonly nint handle;
    private readonly int count;

    /// <summary>Collective.</summary>
    public HypreVector(Communicator ranks, Partition partition, HandleScope scope)
    {
        count = partition.Count;
        HypreApi.IJVectorCreate(ranks.Handle, partition.First, partition.Last, out handle);
        scope.Own(handle, HypreApi.IJVectorDestroy);
        HypreApi.IJVectorSetObjectType(handle, HypreApi.ParCsrObject);
        HypreApi.IJVectorInitialize(handle);
        HypreApi.IJVectorAssemble(handle);
        HypreApi.IJVectorGetObject(handle, out nint parVector);
        ParVector = parVector;
    }

    public nint ParVector { get; }

    // Without a list of rows, hypre takes the local ones in order.
    public void CopyFrom(ReadOnlySpan<double> values) =>
        HypreApi.IJVectorSetValues(handle, count, default, values[..count]);

    public void CopyTo(Span<double> values) => HypreApi.IJVectorGetValues(handle, count, default, values[..count]);
}
