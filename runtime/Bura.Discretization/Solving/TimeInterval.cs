namespace Bura.Discretization;

/// <summary>An evolution from time 0.</summary>
/// <param name="End">The time of the result.</param>
internal sealed record TimeInterval(double End)
{
    /// <summary>β, above 0 and at most 1. Below the default of 1, the derivative is Caputo's.</summary>
    public double Order { get; init; } = 1;

    /// <summary>How many equal steps to take. By default none: the state is exact, for data that are steady.</summary>
    public int? Steps { get; init; }

    /// <summary>The rule for those steps.</summary>
    public TimeScheme Scheme { get; init; }
}
