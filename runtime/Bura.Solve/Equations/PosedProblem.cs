namespace Bura.Solve.Equations;

/// <summary>All that a solver or stepper needs, and the way back from its unknowns to the user's values.</summary>
/// <param name="Source">The source at time 0.</param>
/// <param name="Initial">The unknowns at time 0.</param>
internal sealed record PosedProblem(double[] Source, double[] Initial)
{
    /// <summary>If set, <see cref="Source"/> is a load vector, not nodal values, and this gives it in time.</summary>
    public TimeSource? Load { get; init; }

    public Func<double[], double[]> ToValues { get; init; } = unknowns => unknowns;

    /// <summary>The bounds on the user's values, from the unknowns and their own bounds.</summary>
    public Func<double[], SolveReport, SolveReport> BoundError { get; init; } = (_, bounds) => bounds;
}
