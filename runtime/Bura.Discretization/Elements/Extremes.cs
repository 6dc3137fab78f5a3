using System.Runtime.CompilerServices;

namespace Bura.Discretization.Elements;

/// <summary>Bounds on a coefficient within one cell, or within many.</summary>
internal readonly record struct Extremes(double Least, double Greatest)
{
    /// <summary>Of no values at all.</summary>
    public static Extremes None => new(double.PositiveInfinity, double.NegativeInfinity);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Extremes With(Extremes other) =>
        new(other.Least < Least ? other.Least : Least, other.Greatest > Greatest ? other.Greatest : Greatest);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Extremes Of(ReadOnlySpan<double> values)
    {
        double least = values[0], greatest = values[0];
        foreach (double value in values)
        {
            least = value < least ? value : least;
            greatest = value > greatest ? value : greatest;
        }

        return new(least, greatest);
    }
}
