namespace Bura.Precompute;

/// <summary>A value with its first two derivatives with respect to ln t.</summary>
internal readonly record struct Jet(BigFloat Value, BigFloat Slope, BigFloat Curvature)
{
    public static Jet operator -(Jet a, Jet b) => new(a.Value - b.Value, a.Slope - b.Slope, a.Curvature - b.Curvature);

    public static Jet operator /(Jet a, Jet b)
    {
        BigFloat inverse = 1 / b.Value;
        BigFloat value = a.Value * inverse;
        BigFloat slope = (a.Slope - (value * b.Slope)) * inverse;
        BigFloat curvature = (a.Curvature - (slope * b.Slope).TimesPowerOfTwo(1) - (value * b.Curvature)) * inverse;
        return new(value, slope, curvature);
    }
}
