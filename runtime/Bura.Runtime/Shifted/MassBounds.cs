namespace Bura.Shifted;

/// <summary>Floor·diag(M) ≤ M ≤ Ceiling·diag(M).</summary>
internal readonly record struct MassBounds(double Floor, double Ceiling)
{
    public static MassBounds Diagonal => new(1, 1);

    public double Ratio => Ceiling / Floor;
}
