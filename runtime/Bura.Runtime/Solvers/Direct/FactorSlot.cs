using Bura.Cholesky;
using Bura.Vectorization;

namespace Bura.Solvers.Direct;

/// <summary>Memory for one group's factors, which several groups may use in turn.</summary>
internal sealed class FactorSlot<T>(CholeskyFactor<T> factor)
    where T : unmanaged, ILanes<T>
{
    public CholeskyFactor<T> Factor => factor;

    /// <summary>The group whose finished factors it holds, if any.</summary>
    public DirectGroup<T>? Holder { get; set; }
}
