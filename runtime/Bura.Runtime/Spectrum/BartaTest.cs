using Bura.Vectorization;

namespace Bura.Spectrum;

/// <summary>What one vector v shows of the least eigenvalue of a <see cref="ResistorNetwork"/> N.</summary>
/// <param name="LeastRatio">
/// The least of (N v)ᵢ/(M v)ᵢ, rounded down; zero unless v and all of them are positive.
/// </param>
/// <param name="Energy">v·N v.</param>
/// <param name="Squares">v·M v.</param>
/// <param name="DiagonalEnergy">v·diag(S) v.</param>
internal readonly record struct BartaTest(double LeastRatio, double Energy, double Squares, double DiagonalEnergy)
{
    // An energy below so many roundings of the diagonal's is what assembly leaves of a singular matrix.
    private const double SingularRoundings = 32;

    /// <summary>A proved lower bound, or zero.</summary>
    public double Bound => IsSingularToRounding ? 0 : LeastRatio;

    /// <summary>An estimate from above.</summary>
    public double Quotient => Energy / Squares;

    public bool IsSingularToRounding => !(Energy > SingularRoundings * Rounding.Unit * DiagonalEnergy);

    public static BartaTest operator +(BartaTest x, BartaTest y) => new(
        Math.Min(x.LeastRatio, y.LeastRatio),
        x.Energy + y.Energy,
        x.Squares + y.Squares,
        x.DiagonalEnergy + y.DiagonalEnergy);

    public bool IsWithin(double share) => Bound > 0 && Bound >= share * Quotient;
}
