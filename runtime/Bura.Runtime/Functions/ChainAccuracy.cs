namespace Bura.Functions;

/// <summary>How a chain c, applied in exact arithmetic, compares with its function f over the spectrum.</summary>
/// <param name="Relative">Bounds |c/f − 1|.</param>
/// <param name="Absolute">Bounds |c − f|.</param>
/// <param name="LeastGain">At most the least value of f.</param>
internal readonly record struct ChainAccuracy(double Relative, double Absolute, double LeastGain)
{
    /// <summary>The relative error of two factors together.</summary>
    public static double Compound(double x, double y) => x + y + (x * y);
}
