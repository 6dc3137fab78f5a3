namespace Bura.Discretization.Elements;

/// <summary>What the rounding of a load vector depends on.</summary>
/// <param name="Norm">At least the L² norm of the source, by the rule that integrated it.</param>
/// <param name="IsConstant">Whether it had one value everywhere.</param>
internal readonly record struct SourceSize(double Norm, bool IsConstant)
{
    public SourceSize Plus(SourceSize other) => new(Norm + other.Norm, IsConstant && other.IsConstant);
}
