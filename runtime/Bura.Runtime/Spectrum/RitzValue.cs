namespace Bura.Spectrum;

/// <summary>An eigenvalue estimate that lies inside the spectrum, within <paramref name="Residual"/> of some eigenvalue.</summary>
internal readonly record struct RitzValue(double Value, double Residual)
{
    public bool IsWithin(double share) => Residual <= share * Value;
}
