namespace Bura.Discretization;

/// <summary>
/// Which equation in A is solved: (A^α + b) u = f, the same with a second power, or D^β u + (A^α + b) u = f in time.
/// </summary>
public sealed record FractionalEquation
{
    /// <summary>For any α, to the tolerance of the solve.</summary>
    /// <param name="families"><c>Bura.AnyAlpha.Families</c>.</param>
    /// <param name="alpha">α, from −64 to 64. With a reaction or in time, from 0 to 2.</param>
    public FractionalEquation(ApproximationFamilies families, double alpha)
    {
        ArgumentNullException.ThrowIfNull(families);
        Families = families;
        Alpha = alpha;
    }

    /// <summary>With a given approximation, which fixes α and has its own error. It serves no exact state.</summary>
    /// <param name="families"><c>Bura.AnyAlpha.Families</c>, for the boundary data.</param>
    /// <param name="approximation">That of a typed constant, say.</param>
    public FractionalEquation(ApproximationFamilies families, RationalApproximation approximation)
        : this(families, approximation?.Alpha ?? 0)
    {
        ArgumentNullException.ThrowIfNull(approximation);
        Approximation = approximation;
    }

    /// <summary>α.</summary>
    public double Alpha { get; }

    /// <summary>b, zero or more.</summary>
    public double Reaction { get; init; }

    /// <summary>A term W A^P in place of the reaction, in a steady equation.</summary>
    public PowerTerm? Plus { get; init; }

    /// <summary>The time of the result, and how it is reached. By default the equation is steady.</summary>
    public TimeInterval? Time { get; init; }

    internal ApproximationFamilies Families { get; }

    internal RationalApproximation? Approximation { get; }

    /// <summary>About how many solves it takes.</summary>
    internal double Solves(bool hasInitialState)
    {
        // Above 1, a solve with a reaction or a time step is a series too.
        double series = ExactEvolution.TypicalSolves;
        double each = Alpha > 1 && (Reaction > 0 || Time is not null) ? series : 1;
        return Time switch
        {
            null => each,
            { Steps: { } steps } => each * steps * (Time.Scheme == TimeScheme.SecondOrder ? 2 : 1),
            _ => hasInitialState ? 2 * series : series,
        };
    }

    /// <summary>Refuses parts that do not go together. The solvers check the range of each.</summary>
    internal void RequireConsistent()
    {
        FormattableString? fault = this switch
        {
            { Plus: not null } and ({ Reaction: not 0 } or { Time: not null }) =>
                (FormattableString)$"A second power goes with a steady equation and no reaction. Leave one out.",
            { Approximation: not null } and ({ Plus: not null } or { Time: { Steps: null } or { Order: not 1 } }) =>
                $"A given approximation serves no second power, exact state or Caputo derivative. Give α instead.",
            { Time.Steps: < 1 } => $"The number of steps is {Time.Steps}. Give 1 or more, or none for the exact state.",
            _ => null,
        };
        if (fault is not null)
        {
            throw InvalidInputException.Because(InputFault.BadSetting, fault);
        }
    }
}
