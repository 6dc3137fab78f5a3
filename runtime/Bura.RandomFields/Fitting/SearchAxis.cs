namespace Bura.RandomFields.Fitting;

/// <summary>One coordinate of the search.</summary>
/// <param name="Parameter">The parameter that is on a limit when this is, as an index of the four.</param>
/// <param name="Lower">The least value.</param>
/// <param name="Upper">The greatest value.</param>
/// <param name="Starts">The values that are tried before the search. The first serves while others are tried.</param>
internal sealed record SearchAxis(int Parameter, double Lower, double Upper, params double[] Starts)
{
    // A halt that is nearer than this has been reached.
    private const double Near = 0.02;

    /// <summary>A step upwards stops at the first of these, because what lies beyond is far dearer.</summary>
    public double[] Halts { get; init; } = [];

    public double Ceiling(double from) => Halts.Where(halt => halt > from + Near).Append(Upper).Min();

    public double Clamp(double value) => Math.Clamp(value, Lower, Upper);

    public bool IsLimit(double value) => value == Lower || value == Upper;
}
