namespace Bura.Discretization;

/// <summary>An evolution from time 0.</summary>
/// <param name="End">The time of the result.</param>
public sealed record TimeInterval(double End)
{
    // More than a film needs. A longer run is sampled evenly, so that it does not fill a disk.
    private const int MostShownSteps = 1000;

    // Exact states are all held in memory together, so a series of them has fewer.
    private const int ExactIntervals = 50;

    /// <summary>β, above 0 and at most 1. Below the default of 1, the derivative is Caputo's.</summary>
    public double Order { get; init; } = 1;

    /// <summary>How many equal steps to take. By default none: the state is exact, for data that are steady.</summary>
    public int? Steps { get; init; }

    /// <summary>The rule for those steps.</summary>
    public TimeScheme Scheme { get; init; }

    /// <summary>
    /// How many states <see cref="SolveSettings.OnState"/> is given, evenly spread from time 0: 51 exact ones, or
    /// those of at most a thousand steps.
    /// </summary>
    public int StateCount => Steps is { } steps ? 2 + ((steps - 1) / Stride) : End > 0 ? ExactIntervals + 1 : 1;

    /// <summary>The steps from one of those states to the next.</summary>
    internal int Stride => 1 + (((Steps ?? 1) - 1) / MostShownSteps);
}
