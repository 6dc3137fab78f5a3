using Bura.Discretization.Elements;

namespace Bura.Discretization.Estimates;

/// <summary>What the estimate needs to know of the continuous operator and its boundary data.</summary>
/// <param name="Diffusion">a.</param>
/// <param name="Jumps">Of all the data.</param>
/// <param name="Fixed">g in u = g.</param>
/// <param name="Fluxes">g in a ∂u/∂n + r u = g.</param>
/// <param name="Transfers">r in that condition.</param>
internal sealed record Coefficients(
    ByRegion<Diffusivity> Diffusion, Jumps[] Jumps, FaceData[] Fixed, FaceData[] Fluxes, FaceData[] Transfers)
{
    /// <summary>What drives the rest w at a cell's vertex: f − b v, and the initial state less v.</summary>
    public required Func<int, int, double>[] Drivers { get; init; }

    /// <summary>With a lumped mass, the load of the first driver; or else null.</summary>
    public double[]? LumpedLoad { get; init; }
}
