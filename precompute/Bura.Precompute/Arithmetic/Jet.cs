namespace Bura.Precompute;

/// <summary>A value with its first two derivatives with respect to ln t.</summary>
internal readonly record struct Jet(Real Value, Real Slope, Real Curvature)
{
    public static Jet operator -(Jet a, Jet b) => new(a.Value - b.Value, a.Slope - b.Slope, a.Curvature - b.Curvature);

    public static Jet operator /(Jet a, Jet b)
    {
        Real inverse = 1 / b.Value;
        Real value = a.Value * inverse;
        Real slope = (a.Slope - (value * b.Slope)) * inverse;
        return new(value, slope, (a.Curvature - (slope * b.Slope).TimesPowerOfTwo(1) - (value * b.Curvature)) * inverse);
    }
}
