namespace Bura.Spectrum;

/// <summary>Bounds that are proved already, say from the elements of a mesh. What is null is found as usual.</summary>
/// <param name="Low">At most the smallest eigenvalue of M⁻¹S, apart from a declared null space.</param>
/// <param name="High">At least the largest.</param>
/// <param name="MassFloor">M is at least this times its diagonal.</param>
/// <param name="MassCeiling">M, with its entries made positive, is at most this times its diagonal.</param>
internal readonly record struct KnownBounds(double? Low, double? High, double? MassFloor, double? MassCeiling)
{
    /// <summary>A lower bound that may be far too low, for when rounding defeats every other proof; or zero.</summary>
    public double CrudeLow { get; init; }
}
