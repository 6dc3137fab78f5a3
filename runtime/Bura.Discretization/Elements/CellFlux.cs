using System.Runtime.CompilerServices;
using Bura.Vectorization;

namespace Bura.Discretization.Elements;

/// <summary>The integrals of ∇φᵢ·a∇φⱼ over one cell. The gradients are constant, so only a is averaged.</summary>
internal sealed class CellFlux(Mesh mesh, PreciseSimplex cell, CellQuadrature rule)
{
    // Of the factor that all the cell's integrals share, or of each entry of a tensor: the mean and the volume.
    private const int SharedRoundings = 8 + PreciseSimplex.VolumeRoundings;

    // Of the direction of a segment, or the axis of a triangle in space, as they act on a squared gradient.
    private const int DirectionRoundings = 24;

    private readonly double[] values = new double[mesh.Dimension + 1];
    private readonly Position[] points = new Position[mesh.Dimension + 1];
    private readonly TwofoldVector[] fluxes = new TwofoldVector[mesh.Dimension + 1];
    private readonly double edgeCount = mesh.Dimension * (mesh.Dimension + 1) / 2;
    private bool isTensor;
    private double factor;

    // The diffusion is at least the diagonal tensor with these inverse entries.
    private Position resistivity;

    /// <summary>Bounds on the eigenvalues of the averaged diffusion.</summary>
    public Extremes Diffusion { get; private set; }

    /// <summary>Bounds the share by which the roundings that all its integrals share change a cell's energy.</summary>
    public double EnergyError { get; private set; }

    /// <summary>Bounds the error of one integral beyond those and its own last two digits.</summary>
    public double Residue { get; private set; }

    /// <summary>Averages the diffusion over the cell. The default is 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Evaluate(Diffusivity? diffusion)
    {
        cell.FindNormals();
        factor = cell.Volume / cell.Determinant / cell.Determinant;
        Residue = PreciseSimplex.Residue * cell.NormalSize * cell.NormalSize * factor;
        isTensor = diffusion?.Tensor is not null;
        if (isTensor)
        {
            UseTensor(diffusion!.Tensor!);
        }
        else
        {
            UseScalar(diffusion?.Scalar);
        }

        Residue *= Diffusion.Greatest;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Between(int i, int j) => factor * cell.Normals[i].Dot(isTensor ? fluxes[j] : cell.Normals[j]).Value;

    /// <summary>
    /// A conductance for the edge between two corners, such that those of all the edges hold no more energy than the
    /// cell. The slope along an edge is at most the gradient, so each edge may take an equal share.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Conductance(int i, int j)
    {
        Position edge = cell.Corners[i].Minus(cell.Corners[j]);
        return cell.Volume / (edgeCount * resistivity.Dot(new(edge.X * edge.X, edge.Y * edge.Y, edge.Z * edge.Z)));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void UseScalar(Func<Position, double>? function)
    {
        double scalar = 1;
        if (function is not null)
        {
            rule.Evaluate(cell, function, Field.Diffusion, values);
            scalar = CellQuadrature.Mean(values);
        }

        factor *= scalar;
        resistivity = new Position(1, 1, 1).Times(1 / scalar);
        Diffusion = new(scalar, scalar);
        EnergyError = Rounding.Unit * (SharedRoundings + (mesh.IsEmbedded ? DirectionRoundings : 0));
    }

    private void UseTensor(Func<Position, DiffusionTensor> function)
    {
        DiffusionTensor tensor = default;
        rule.Place(cell, points);
        foreach (Position point in points)
        {
            tensor = tensor.PlusShare(Field.Tensor(function, point, mesh.SpaceDimension), 1.0 / points.Length);
        }

        for (int i = 0; i < fluxes.Length; i++)
        {
            fluxes[i] = tensor.Times(cell.Normals[i]);
        }

        double share = tensor.ShareOfDiagonal();
        resistivity = new Position(1 / tensor.XX, 1 / tensor.YY, 1 / tensor.ZZ).Times(1 / share);
        Diffusion = new(share * Math.Min(tensor.XX, Math.Min(tensor.YY, tensor.ZZ)), tensor.Trace());

        // An entry's rounding is a share of the diagonal, and a turned gradient feels the whole anisotropy.
        double turning = mesh.IsEmbedded ? DirectionRoundings * Math.Sqrt(Diffusion.Greatest / Diffusion.Least) : 0;
        EnergyError = Rounding.Unit * ((3 * SharedRoundings / share) + turning);
    }
}
