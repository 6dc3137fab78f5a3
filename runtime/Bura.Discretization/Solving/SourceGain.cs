namespace Bura.Discretization.Solving;

/// <summary>The most that an error in the source can add to the solution, as a multiple of its norm.</summary>
internal static class SourceGain
{
    // Above 1/Γ(1 + β), and above what a second-order step overshoots by.
    private const double InTime = 2;

    /// <summary>Over the spectrum.</summary>
    public static double Of(FractionalEquation equation, SpectralBounds spectrum)
    {
        double Least(double exponent) => Math.Pow(exponent > 0 ? spectrum.Low : spectrum.High, exponent);
        double second = equation.Plus is { } term ? term.Weight * Least(term.Exponent) : 0;
        return Within(equation.Time, 1 / (Least(equation.Alpha) + second + equation.Reaction));
    }

    /// <summary>In the null space. A steady equation that cannot answer a mean drops it.</summary>
    public static double AtZero(FractionalEquation equation)
    {
        double second = equation.Plus is { } term ? term.Weight * Math.Pow(0, term.Exponent) : 0;
        double gain = Within(equation.Time, 1 / (Math.Pow(0, equation.Alpha) + second + equation.Reaction));
        return double.IsFinite(gain) ? gain : 0;
    }

    private static double Within(TimeInterval? time, double steady) =>
        time is null ? steady : InTime * Math.Min(steady, Math.Pow(time.End, time.Order));
}
