using Bura.Memory;
using Bura.Sparse;

namespace Bura.Cholesky;

/// <summary>The band above the diagonal of a tridiagonal pencil.</summary>
internal sealed class TridiagonalEdges
{
    public TridiagonalEdges(Pencil pencil)
    {
        Stiffness = HugePages.Zeroed<double>(pencil.Size - 1);
        Mass = pencil.Mass is null ? null : HugePages.Zeroed<double>(pencil.Size - 1);
        HasIdentityMass = !pencil.MassDiagonal.AsSpan().ContainsAnyExcept(1);
        for (int row = 0; row < Stiffness.Length; row++)
        {
            int last = pencil.Graph.Starts[row + 1] - 1;
            if (pencil.Graph.Degree(row) > 0 && pencil.Graph.Neighbours[last] > row)
            {
                Stiffness[row] = pencil.Stiffness[last];
                Mass?[row] = pencil.Mass![last];
            }
        }
    }

    public double[] Stiffness { get; }

    public double[]? Mass { get; }

    public bool HasIdentityMass { get; }
}
