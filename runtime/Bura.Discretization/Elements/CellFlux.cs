using System.Runtime.CompilerServices;
using Bura.Discretization.Geometry;

namespace Bura.Discretization.Elements;

/// <summary>The mean of ∇φᵢ·a∇φⱼ over the current cell. The gradients are constant, so only a is averaged.</summary>
internal sealed class CellFlux(Mesh mesh, Simplex cell, CellQuadrature rule)
{
    private readonly double[] values = new double[mesh.Dimension + 1];
    private readonly Position[] points = new Position[mesh.Dimension + 1];
    private double scalar;
    private DiffusionTensor tensor;
    private bool isTensor;

    /// <summary>Bounds on the eigenvalues of the averaged diffusion.</summary>
    public Extremes Diffusion => isTensor ? new(tensor.Floor(), tensor.Trace()) : new(scalar, scalar);

    /// <summary>Averages the diffusion over the cell. The default is 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Evaluate(Diffusivity? diffusion)
    {
        scalar = 1;
        isTensor = false;
        if (diffusion?.Scalar is { } function)
        {
            rule.Evaluate(cell, function, Field.Diffusion, values);
            scalar = CellQuadrature.Mean(values);
        }
        else if (diffusion?.Tensor is { } tensorAt)
        {
            (tensor, isTensor) = (default, true);
            rule.Place(cell, points);
            foreach (Position point in points)
            {
                tensor = tensor.PlusShare(Field.Tensor(tensorAt, point, mesh.SpaceDimension), 1.0 / points.Length);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Between(int i, int j)
    {
        ReadOnlySpan<Position> gradients = cell.Gradients;
        return isTensor ? gradients[i].Dot(tensor.Times(gradients[j])) : scalar * gradients[i].Dot(gradients[j]);
    }
}
