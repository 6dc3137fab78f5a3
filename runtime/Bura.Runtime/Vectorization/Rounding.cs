namespace Bura.Vectorization;

/// <summary>The constants of rounding-error analysis in doubles.</summary>
internal static class Rounding
{
    /// <summary>Half the distance from 1 to the next double: the relative error of one rounding.</summary>
    public const double Unit = 1.1102230246251565e-16;

    /// <summary>The least double that has all its digits.</summary>
    public const double SmallestNormal = 2.2250738585072014e-308;

    /// <summary>Higham's γ: the relative error that so many roundings can add up to.</summary>
    public static double Of(double roundings) => roundings * Unit / (1 - (roundings * Unit));
}
