using Bura.Discretization.Solving;

namespace Bura.Discretization;

/// <summary>The solution of a problem that is given by its operator.</summary>
public sealed class OperatorSolution
{
    private readonly Outcome outcome;

    internal OperatorSolution(Outcome outcome) => this.outcome = outcome;

    /// <summary>u at each row.</summary>
    public double[] Values => outcome.Values;

    /// <inheritdoc cref="SolveReport.ErrorBound"/>
    public double ErrorBound => outcome.Bounds.ErrorBound;

    /// <inheritdoc cref="SolveReport.AbsoluteErrorBound"/>
    public double AbsoluteErrorBound => outcome.Bounds.AbsoluteErrorBound;

    /// <inheritdoc cref="MeshSolution.TimeError"/>
    public double? TimeError => outcome.TimeError;

    /// <inheritdoc cref="MeshSolution.Steps"/>
    public int Steps => outcome.Steps;

    /// <inheritdoc cref="MeshSolution.Warnings"/>
    public IReadOnlyList<ResultWarning> Warnings => outcome.Warnings;

    /// <inheritdoc cref="MeshSolution.Summary"/>
    public SolveSummary Summary => outcome.Summary;
}
