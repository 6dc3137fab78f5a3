namespace Bura;

/// <summary>What one solve guarantees of its result w against the exact u, in the M-norm, with all rounding.</summary>
public readonly record struct SolveReport
{
    internal SolveReport(double errorBound, double absoluteErrorBound)
    {
        ErrorBound = errorBound;
        AbsoluteErrorBound = absoluteErrorBound;
    }

    /// <summary>
    /// A bound on ‖u − w‖/‖u‖. It knows this right-hand side, so it can be far below the solver's own. It is infinite
    /// where u cannot be told from zero.
    /// </summary>
    public double ErrorBound { get; }

    /// <summary>A bound on ‖u − w‖.</summary>
    public double AbsoluteErrorBound { get; }

    internal SolveReport Worst(SolveReport other) =>
        new(Math.Max(ErrorBound, other.ErrorBound), Math.Max(AbsoluteErrorBound, other.AbsoluteErrorBound));
}
