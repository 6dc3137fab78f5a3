using System.Runtime.CompilerServices;
using Bura.Discretization.Geometry;

namespace Bura.Discretization.Elements;

/// <summary>
/// Conductances on the edges of a mesh, and to the ground, whose energy is at most that of the elements. Unlike the
/// entries of S they are never negative, whatever the angles.
/// </summary>
internal sealed class EdgeNetwork(LowerPattern pattern)
{
    private readonly double[] conductances = new double[pattern.EntryCount];

    /// <summary>The slope along an edge is at most the gradient, so each edge may take an equal share.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddDiffusion(Simplex cell, ReadOnlySpan<int> rows, double leastDiffusion)
    {
        double share = cell.Volume * leastDiffusion / (rows.Length * (rows.Length - 1) / 2);
        for (int i = 0; i < rows.Length; i++)
        {
            for (int j = 0; j < i; j++)
            {
                int row = Math.Max(rows[i], rows[j]), column = Math.Min(rows[i], rows[j]);
                if (row != Unknowns.None)
                {
                    int entry = pattern.IndexOf(row, column == Unknowns.None ? row : column);
                    conductances[entry] += share / cell.Corners[i].Minus(cell.Corners[j]).SquaredLength();
                }
            }
        }
    }

    /// <summary>Absorption or a Robin term. With k corners, the mean of u² is at least Σuᵢ²/(k (k + 1)).</summary>
    public void AddLoss(Simplex simplex, ReadOnlySpan<int> rows, double leastCoefficient)
    {
        double toGround = simplex.Volume * leastCoefficient / (rows.Length * (rows.Length + 1));
        foreach (int row in rows)
        {
            if (row != Unknowns.None && toGround > 0)
            {
                conductances[pattern.IndexOf(row, row)] += toGround;
            }
        }
    }

    /// <summary>The diagonal holds the links to the ground.</summary>
    public SymmetricMatrix ToMatrix() => pattern.ToMatrix(conductances);
}
