using Bura.Vectorization;

namespace Bura.Functions;

/// <summary>
/// D^β u + (A^α + b) u = f with a steady f, whose solution is E_β(−z) u₀ + t^β E_β,β+1(−z) f for z = t^β (A^α + b).
/// </summary>
internal sealed record EvolutionProblem(double Alpha, double Reaction, double TimeOrder, double[] Times)
{
    /// <summary>The functions that multiply u₀ and f at a time, on the spectrum from <paramref name="low"/>.</summary>
    public (ScaledSeries Initial, ScaledSeries Source) SeriesAt(double time, SeriesVariable variable, double low) =>
        At(time, variable, Reaction, ScaledNumber.Power(low, Alpha));

    /// <summary>Their values on a null space, as series of one term.</summary>
    public (ScaledSeries Initial, ScaledSeries Source) AtZero(double time, SeriesVariable variable) =>
        At(time, variable, Alpha == 0 ? 1 + Reaction : Reaction, default);

    private (ScaledSeries, ScaledSeries) At(double time, SeriesVariable variable, double offset, ScaledNumber rate)
    {
        if (time == 0)
        {
            return (ScaledSeries.One, ScaledSeries.Zero);
        }

        var functions = new MittagLeffler(TimeOrder, variable, isRoot: Alpha > 1);
        var power = ScaledNumber.Power(time, TimeOrder);
        var scaledOffset = power * ScaledNumber.Of(offset);
        var response = functions.Response(scaledOffset, power * rate);
        return (functions.Decay(scaledOffset, power * rate), response with { Scale = power * response.Scale });
    }
}
