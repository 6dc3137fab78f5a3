using Bura.Shifted;
using Bura.Sparse;

namespace Bura.Spectrum;

/// <summary>The bounds that follow from row sums alone.</summary>
internal static class GershgorinBounds
{
    /// <summary>A μ with M ≥ μ·diag(M). It is positive only if M is diagonally dominant.</summary>
    public static double MassFloor(PencilNorms norms) => 2 - norms.Mass;

    /// <summary>An upper bound on the spectrum, rounded up.</summary>
    public static double High(PencilNorms norms, MassBounds mass) =>
        mass.Floor == 1 ? norms.Stiffness : Math.BitIncrement(norms.Stiffness / mass.Floor);
}
