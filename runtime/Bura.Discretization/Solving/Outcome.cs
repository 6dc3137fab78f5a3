namespace Bura.Discretization.Solving;

/// <summary>What solving a discrete system gives, whether it came from a mesh or from matrices.</summary>
internal sealed record Outcome(
    double[] Values, SolveReport Bounds, IReadOnlyList<ResultWarning> Warnings, SolveSummary Summary)
{
    /// <summary>Whether tighter solves could lower the bound.</summary>
    public bool CanTighten { get; init; }
}
