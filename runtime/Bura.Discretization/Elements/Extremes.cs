namespace Bura.Discretization.Elements;

/// <summary>Bounds on a coefficient within one cell.</summary>
internal readonly record struct Extremes(double Least, double Greatest)
{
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
