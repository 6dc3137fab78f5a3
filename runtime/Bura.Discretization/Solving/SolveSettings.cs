namespace Bura.Discretization;

/// <summary>How closely a problem is solved, with what, and who is told on the way.</summary>
public sealed record SolveSettings
{
    /// <summary>Double precision cannot promise less.</summary>
    internal const double TightestTolerance = 1e-12;

    // Of an accuracy. The solves' errors then hardly add to the mesh's, and do not disturb its estimate.
    private const double ShareOfAccuracy = 1.0 / 30;

    private readonly double? tolerance;

    /// <summary>
    /// The relative error allowed in the final values, against the exact solution of the discrete problem: from 1e-12
    /// to below 1, and 1e-8 by default. The solves behind them are tightened as far as that takes. With an
    /// <see cref="Accuracy"/> it is at most a thirtieth of that, which is then the default.
    /// </summary>
    public double Tolerance
    {
        get => Accuracy is { } accuracy
            ? Math.Min(tolerance ?? 1, Math.Max(ShareOfAccuracy * accuracy, TightestTolerance))
            : tolerance ?? 1e-8;
        init => tolerance = value;
    }

    /// <summary>
    /// The relative error wanted against the equation itself, above 0 and below 1. The mesh is refined and the steps
    /// are halved until their estimated errors together are no more. By default both stay as they are given.
    /// </summary>
    public double? Accuracy { get; init; }

    /// <summary>Where the search for an accuracy gives up. By default it follows from the memory limit.</summary>
    public int? MaxVertices { get; init; }

    /// <summary>Whether the errors of the mesh and of the steps are estimated, as they are by default.</summary>
    public bool EstimatesErrors { get; init; } = true;

    /// <summary>Is told of each mesh on the way to an accuracy.</summary>
    public Action<RefinementStep>? OnRefinement { get; init; }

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
            { Accuracy: not (null or (> 0 and < 1)) } =>
                (FormattableString)$"The accuracy is {Accuracy}. Give one above 0 and below 1, such as 1e-3.",
            { Accuracy: not null, EstimatesErrors: false } =>
                $"An accuracy is reached by estimating the errors. Leave the estimates on, or give no accuracy.",
            { MaxVertices: < 1 } => $"The limit on vertices is {MaxVertices}. Give 1 or more.",
            { Tolerance: not (>= TightestTolerance and < 1) } =>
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
