namespace Bura.Hypre;

/// <summary>Settings of BoomerAMG-PCG. Every rank must give the same.</summary>
public sealed record HypreOptions
{
    /// <summary>
    /// The levels that are coarsened aggressively, which saves memory and set-up time at the price of more iterations.
    /// The default is 1.
    /// </summary>
    public int AggressiveLevels { get; init; } = 1;

    /// <summary>
    /// The share of a row's largest coupling, between 0 and 1, from which a coupling counts as strong. The default is
    /// 0.25.
    /// </summary>
    public double StrongThreshold { get; init; } = 0.25;

    /// <summary>The most iterations in one run of PCG. The default is 1000.</summary>
    public int MaxIterations { get; init; } = 1000;

    internal void Check()
    {
        if (AggressiveLevels < 0 || MaxIterations < 1 || StrongThreshold is not (> 0 and < 1))
        {
            FormattableString limits = $"AggressiveLevels is {AggressiveLevels}, MaxIterations {MaxIterations}";
            throw InvalidInputException.Because(
                InputFault.BadSetting,
                $"{limits} and StrongThreshold {StrongThreshold}.",
                "They must be at least 0, at least 1, and between 0 and 1.");
        }
    }
}
