namespace Bura.Discretization;

/// <summary>How closely a problem is solved, with what, and who is told on the way.</summary>
public sealed record SolveSettings
{
    /// <summary>Double precision cannot promise less.</summary>
    internal const double TightestTolerance = 1e-12;

    /// <summary>
    /// The relative error allowed in the final values, against the exact solution of the discrete problem: from 1e-12
    /// to below 1, and 1e-8 by default. The solves behind them are tightened as far as that takes.
    /// </summary>
    public double Tolerance { get; init; } = 1e-8;

    /// <summary>The kind of M on a mesh.</summary>
    public MassMatrix Mass { get; init; }

    /// <summary>The method, limits, progress and cancellation. The expected solves follow from the equation.</summary>
    public SolverOptions Solver { get; init; } = new();

    /// <summary>
    /// Is given the states of an evolution in order. One at time 0 starts the series anew, as happens when a run is
    /// repeated more closely.
    /// </summary>
    public Action<Snapshot>? OnState { get; init; }

    /// <summary>For timing: how often to factor and apply. The summary has the best times.</summary>
    public int Rounds { get; init; } = 1;

    /// <summary>The same, with the solver told how much work to expect.</summary>
    internal SolveSettings Expecting(double solves) =>
        this with { Solver = Solver with { ExpectedSolves = (int)Math.Clamp(solves * Rounds, 1, int.MaxValue) } };

    internal void RequireInRange()
    {
        ArgumentNullException.ThrowIfNull(Solver);
        FormattableString? fault = this switch
        {
            { Tolerance: not (>= TightestTolerance and < 1) } => (FormattableString)
                $"The tolerance is {Tolerance}. Give one from 1e-12 to below 1: double precision cannot promise less.",
            { Rounds: < 1 } => $"The number of rounds is {Rounds}. Give 1 or more.",
            _ => null,
        };
        if (fault is not null)
        {
            throw InvalidInputException.Because(InputFault.BadSetting, fault);
        }
    }
}
