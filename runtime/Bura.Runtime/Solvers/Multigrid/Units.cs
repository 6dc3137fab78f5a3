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
    public static double PowerOfTwoNear(double size)
    {
        const int LargestExponent = 1000;
        return size > 0 ? Math.ScaleB(1, Math.Clamp(Math.ILogB(size), -LargestExponent, LargestExponent)) : 1;
    }
}
