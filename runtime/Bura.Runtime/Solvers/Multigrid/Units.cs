using Bura.Sparse;
using Bura.Vectorization;

namespace Bura.Solvers.Multigrid;

/// <summary>Powers of two near the largest entries of S and of M. Divided by them, the entries fit in floats.</summary>
internal readonly record struct Units(double Stiffness, double Mass)
{
    public static Units Of(OrderedPencil ordered) => new(
        PowerOfTwoNear(Vectors.MaxMagnitude(ordered.Pencil.StiffnessDiagonal)),
        PowerOfTwoNear(ordered.Norms.LargestMass));

    /// <summary>Its inverse is a normal double too. Zero gives 1.</summary>
    public static double PowerOfTwoNear(double size) => size > 0 ? ScaledNumber.NormalPowerOfTwo(Math.ILogB(size)) : 1;
}
