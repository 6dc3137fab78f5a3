namespace Bura;

/// <summary>What one solve guarantees of its result w against the exact solution u, in the M-norm, rounding included.</summary>
public readonly record struct SolveReport
{
    internal SolveReport(double errorBound, double absoluteErrorBound)
    {
        ErrorBound = errorBound;
        AbsoluteErrorBound = absoluteErrorBound;
    }

    /// <summary>A bound on ‖u − w‖/‖u‖. It knows this right-hand side, so it can be far below the solver's own.</summary>
    public double ErrorBound { get; }

    /// <summary>A bound on ‖u − w‖.</summary>
    public double AbsoluteErrorBound { get; }

    internal SolveReport Worst(SolveReport other) => new(Math.Max(ErrorBound, other.ErrorBound), Math.Max(AbsoluteErrorBound, other.AbsoluteErrorBound));
}
