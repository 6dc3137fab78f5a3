namespace Bura.RandomFields.Fitting;

/// <summary>What a <see cref="TrustRegionSearch"/> climbs.</summary>
internal interface ILikelihood
{
    /// <summary>Null where it cannot be computed.</summary>
    /// <param name="point">Within the limits.</param>
    /// <param name="isNeighbour">Whether it is so near a point that passed that its rounding needs no check.</param>
    Trial? At(double[] point, bool isNeighbour);
}
