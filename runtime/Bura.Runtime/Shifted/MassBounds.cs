using Bura.Vectorization;

namespace Bura.Shifted;

/// <summary>Floor·D ≤ M, and |M| ≤ Ceiling·D, for the diagonal D of M. They relate the M-norm to entries.</summary>
internal readonly record struct MassBounds(double Floor, double Ceiling)
{
    public static MassBounds Diagonal => new(1, 1);

    public double Ratio => Ceiling / Floor;

    /// <summary>The relative error in the M-norm from rounding every entry of a vector once.</summary>
    public double EntryRounding => Rounding.Unit * Math.Sqrt(Ratio);
}
