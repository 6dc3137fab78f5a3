namespace Bura.Discretization.Solving;

/// <summary>What solving a discrete system gives, whether it came from a mesh or from matrices.</summary>
internal sealed record Outcome(
    double[] Values, SolveReport Bounds, IReadOnlyList<ResultWarning> Warnings, SolveSummary Summary)
{
    /// <summary>Whether tighter solves could lower the bound.</summary>
    public bool CanTighten { get; init; }

    public int Steps { get; init; }

    public MeshEstimate? Mesh { get; init; }

    public double? TimeError { get; init; }

    /// <summary>All the errors together, as far as they are known.</summary>
    public double WholeError => Bounds.ErrorBound + (Mesh?.Relative ?? 0) + (TimeError ?? 0);

    /// <summary>The same, with the warning that an accuracy was not reached or not confirmed.</summary>
    public Outcome Missing(double accuracy, string limit)
    {
        string verdict = WholeError <= accuracy ? "confirmed" : "reached";
        FormattableString miss = $"The accuracy {accuracy:0.0e+0} was not {verdict} within the limit of {limit}";
        var warning = new ResultWarning(
            WarningCause.AccuracyMissed, $"{miss}. The estimated error of this result is {WholeError:0.0e+0}.");
        return this with { Warnings = [.. Warnings, warning] };
    }
}
