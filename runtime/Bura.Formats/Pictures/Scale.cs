using System.Globalization;

namespace Bura.Formats.Pictures;

/// <summary>The range of an axis or of the colours, and its ticks.</summary>
internal readonly record struct Scale(double Low, double High, bool IsLogarithmic = false)
{
    // A range narrower than this share of its values is rounding, which should not be painted as a pattern.
    private const double Narrowest = 1e-9;

    // Beyond these sizes, plain digits grow longer than an exponent.
    private const double LargestPlain = 1e7;
    private const double SmallestPlainStep = 1e-4;

    private static readonly double[] RoundSteps = [1, 2, 5, 10];

    public double Span => High - Low;

    /// <summary>The range of the values that can be shown.</summary>
    public static Scale Around(IEnumerable<double> values, bool isLogarithmic = false)
    {
        double low = double.MaxValue, high = double.MinValue;
        foreach (double value in values.Where(value => double.IsFinite(value) && (value > 0 || !isLogarithmic)))
        {
            (low, high) = (Math.Min(low, value), Math.Max(high, value));
        }

        (low, high) = low > high ? (1, 1) : (low, high);
        if (isLogarithmic)
        {
            double below = Math.Ceiling(Math.Log10(low)) - 1, above = Math.Floor(Math.Log10(high)) + 1;
            return new(Math.Pow(10, below), Math.Pow(10, above), IsLogarithmic: true);
        }

        double room = high == 0 ? 1 : Math.Abs(high) / 10;
        return high - low > Narrowest * Math.Abs(high) ? new(low, high) : new(low - room, high + room);
    }

    public static Scale Given((double Low, double High) range, bool isLogarithmic = false)
    {
        var (low, high) = range;
        return low < high && double.IsFinite(high - low) && (low > 0 || !isLogarithmic)
            ? new(low, high, isLogarithmic)
            : throw InvalidInputException.Because(
                InputFault.BadSetting, $"A range runs from {low} to {high}. Give finite ends, the lower one first.");
    }

    public Scale Widened(double share) => IsLogarithmic ? this : new(Low - (share * Span), High + (share * Span));

    /// <summary>Where a value lies, from 0 at the low end to 1 at the high one.</summary>
    public double ShareOf(double value) =>
        IsLogarithmic ? Math.Log(value / Low) / Math.Log(High / Low) : (value - Low) / Span;

    /// <summary>Round values in the range, at most one more than so many.</summary>
    public IEnumerable<(double Value, string Label)> Ticks(int most)
    {
        var (low, high) = IsLogarithmic ? (Math.Log10(Low), Math.Log10(High)) : (Low, High);
        double least = Math.Max((high - low) / Math.Max(most, 2), IsLogarithmic ? 1 : 0);
        double power = Math.Pow(10, Math.Floor(Math.Log10(least)));
        double step = power * RoundSteps.FirstOrDefault(round => round * power >= least * (1 - Narrowest));
        double first = Math.Ceiling((low / step) - Narrowest);
        for (int i = 0; i <= most + 1 && (first + i) * step <= high + (Narrowest * step); i++)
        {
            double tick = IsLogarithmic ? Math.Pow(10, (first + i) * step) : (first + i) * step;
            yield return (tick, IsLogarithmic ? Format(tick, "0e0") : Label(tick, step));
        }
    }

    private static string Format(double value, string format) =>
        value.ToString(format, CultureInfo.InvariantCulture).Replace('-', '−');

    private string Label(double value, double step)
    {
        bool isPlain = Math.Max(-Low, High) < LargestPlain && step >= SmallestPlainStep;
        int decimals = Math.Max(0, (int)Math.Ceiling(-Math.Log10(step) - Narrowest));
        return value == 0 ? "0" : Format(value, isPlain ? $"F{decimals}" : "0.###########e0");
    }
}
