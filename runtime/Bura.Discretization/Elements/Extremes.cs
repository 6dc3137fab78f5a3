namespace Bura.Discretization.Elements;

/// <summary>Bounds on a coefficient within one cell, or within many.</summary>
internal readonly record struct Extremes(double Least, double Greatest)
{
    /// <summary>Of no values at all.</summary>
    public static Extremes None => new(double.PositiveInfinity, double.NegativeInfinity);

    public Extremes With(Extremes other) => new(Math.Min(Least, other.Least), Math.Max(Greatest, other.Greatest));

    public static Extremes Of(ReadOnlySpan<double> values)
    {
        double least = values[0], greatest = values[0];
        foreach (double value in values)
        {
            (least, greatest) = (Math.Min(least, value), Math.Max(greatest, value));
        }

        return new(least, greatest);
    }
}
