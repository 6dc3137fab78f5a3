using Bura.Vectorization;

namespace Bura.Functions;

/// <summary>A function as a series of ordinary size, times a factor that may lie outside the doubles.</summary>
internal readonly record struct ScaledSeries(ChebyshevSeries Series, ScaledNumber Scale)
{
    public static ScaledSeries Zero { get; } = new(new([0], 0), default);

    public static ScaledSeries One { get; } = new(new([1], 0), ScaledNumber.One);
}
