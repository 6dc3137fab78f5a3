using Bura.Shifted;
using Bura.Threading;

namespace Bura.Solvers;

/// <summary>What the iterative solvers share.</summary>
internal sealed record IterationSettings(Resources Resources, int MaxIterations, ConstantModes? Modes)
{
    public void RequireMemory(long bytes)
    {
        if (bytes > Resources.Bytes)
        {
            throw Resources.Refusal("The method of conjugate gradients", bytes, "loosen the tolerance, which lowers the degree");
        }
    }
}
