namespace Bura.Discretization.Solving;

/// <summary>The most that an error in the source can add to the solution, as a multiple of its norm.</summary>
internal static class SourceGain
{
    // Above 1/Γ(1 + β), and above what a second-order step overshoots by.
    private const double InTime = 2;

    /// <summary>Over the spectrum.</summary>
    public static double Of(FractionalEquation equation, SpectralBounds spectrum) =>
        Between(equation, spectrum.Low, spectrum.High);

    /// <summary>In the null space. A steady equation that cannot answer a mean drops it.</summary>
    public static double AtZero(FractionalEquation equation)
    {
        double gain = Between(equation, low: 0, high: 0);
        return double.IsFinite(gain) ? gain : 0;
    }

    private static double Between(FractionalEquation equation, double low, double high)
    {
        double Least(double exponent) => Math.Pow(exponent > 0 ? low : high, exponent);
        double second = equation.Plus is { } term ? term.Weight * Least(term.Exponent) : 0;
        double steady = 1 / (Least(equation.Alpha) + second + equation.Reaction);
        return equation.Time is { } time ? InTime * Math.Min(steady, Math.Pow(time.End, time.Order)) : steady;
    }
}
