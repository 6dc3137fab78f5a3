namespace Bura.Precompute;

/// <summary>
/// The relative approximations of t^α for one δ and one degree, for all α at once. Each list is a Chebyshev series in
/// 2α − 1, in units of 1e-17, for the logarithm of a quantity that is scaled to be smooth on all of [0, 1].
/// </summary>
/// <param name="Decades">δ is 10 to the minus this.</param>
/// <param name="Error">The best error over α(1 − α).</param>
/// <param name="Constant">The constant over (1 − α) δ^α.</param>
/// <param name="Shifts">Each shift; the first over 1 − α.</param>
/// <param name="Weights">Each weight over α (1 − α) shift^(1−α); the first over α alone.</param>
public sealed record Family(
    int Decades,
    IReadOnlyList<long> Error,
    IReadOnlyList<long> Constant,
    IReadOnlyList<IReadOnlyList<long>> Shifts,
    IReadOnlyList<IReadOnlyList<long>> Weights)
{
    /// <summary>The smallest δ is 10 to the minus this.</summary>
    public const int MaxDecades = 16;

    /// <summary>Degrees are multiples of this, which fills the lanes of the runtime's vectors.</summary>
    public const int DegreeStep = 4;

    // Finer than a double resolves, while a long still holds the largest logarithm.
    internal const long UnitsInOne = 100_000_000_000_000_000;

    // Three times what any series needs. It keeps a damaged file from asking for much memory.
    internal const int MaxTerms = 100;

    /// <summary>The degree k.</summary>
    public int Degree => Shifts.Count;

    /// <summary>The name of the family's file, such as <c>d08k16.family</c>.</summary>
    public string FileName => FormattableString.Invariant($"d{Decades:00}k{Degree:00}{FamilyFile.Extension}");

    /// <summary>The best error at one α.</summary>
    public double ErrorAt(double alpha) => alpha * (1 - alpha) * Evaluate(Error, alpha);

    /// <summary>The quantity whose logarithm the series gives.</summary>
    internal static double Evaluate(IReadOnlyList<long> series, double alpha)
    {
        // The whole part of the logarithm stays apart, or its size would cost the result several bits.
        double sum = (double)(series[0] % UnitsInOne) / UnitsInOne;
        double x = (2 * alpha) - 1;
        var (previous, current) = (1.0, x);
        foreach (long coefficient in series.Skip(1))
        {
            sum += current * coefficient / UnitsInOne;
            (previous, current) = (current, (2 * x * current) - previous);
        }

        return PortableMath.Exp(series[0] / UnitsInOne) * PortableMath.Exp(sum);
    }
}
