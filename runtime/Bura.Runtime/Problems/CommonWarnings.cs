namespace Bura.Problems;

/// <summary>The warnings that every kind of problem can give.</summary>
internal static class CommonWarnings
{
    public static ResultWarning Estimated { get; } = new(
        WarningCause.EstimatedSpectrum,
        $"The spectral bounds are estimated, not proved, and the error bound rests on them.");

    public static ResultWarning OnlyAbsolute { get; } = new(
        WarningCause.OnlyAbsoluteBound,
        $"A solution is too small beside its rounding to have a relative bound. Its absolute bound holds.");

    /// <summary>What to say of a relative bound that was met, if it is above the one that was promised.</summary>
    public static ResultWarning? IfMissed(double promised, double met)
    {
        if (met <= promised)
        {
            return null;
        }

        FormattableString miss = $"Rounding kept a solve from the bound {promised:0.0e+0}";
        return met < 1
            ? new(WarningCause.ToleranceMissed, $"{miss}; the bound that it met is {met:0.0e+0}.")
            : OnlyAbsolute;
    }
}
