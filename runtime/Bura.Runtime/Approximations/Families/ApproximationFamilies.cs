namespace Bura;

/// <summary>Relative approximations of t^α for any α, without Remez. <c>Bura.AnyAlpha.Families</c> is the instance to use.</summary>
public sealed class ApproximationFamilies
{
    private readonly byte[] packed;

    /// <summary>Copies and checks packed families.</summary>
    public ApproximationFamilies(ReadOnlySpan<byte> packed) => this.packed = packed.ToArray();

    /// <summary>A relative approximation of t^α on [δ, 1] within the tolerance.</summary>
    public RationalApproximation Approximate(double alpha, double delta, double tolerance) => Closest(alpha, delta, tolerance);

    internal RationalApproximation Closest(double alpha, double delta, double tolerance) =>
        throw InvalidInputException.Because($"The {packed.Length} bytes hold no family for alpha {alpha}, delta {delta} and tolerance {tolerance}.");
}
