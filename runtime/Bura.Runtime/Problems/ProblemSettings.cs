using Bura.Approximations;
using Bura.Functions;
using Bura.Shifted;
using Bura.Vectorization;

namespace Bura.Problems;

/// <summary>The numbers that a user gives with a problem. Those that do not apply keep a valid default.</summary>
internal sealed record ProblemSettings(double Alpha, double Reaction)
{
    public double Tolerance { get; init; } = FunctionPlan.MinTolerance;

    public double StepLength { get; init; } = 1;

    public TimeScheme Scheme { get; init; }

    /// <summary>The order β of the time derivative.</summary>
    public double TimeOrder { get; init; } = 1;

    /// <summary>The times of an exact evolution.</summary>
    public double[]? Times { get; init; }

    /// <summary>The term W A^P that is added to A^α.</summary>
    public (double Weight, double Exponent)? Plus { get; init; }

    /// <summary>
    /// The error of a given approximation, by which processes can tell that they were given the same.
    /// </summary>
    public double GivenError { get; init; }

    /// <summary>Throws on every process unless all have the same settings, and those are in range.</summary>
    public void Require(OperatorArithmetic arithmetic)
    {
        arithmetic.Agree(Fault() is { } fault ? InvalidInputException.Because(InputFault.BadSetting, fault) : null);
        var (weight, exponent) = Plus ?? default;
        arithmetic.AgreeOn(
            "exponents, reactions, tolerances or time steps",
            [Alpha, Reaction, Tolerance, StepLength, (int)Scheme, GivenError, TimeOrder, weight, exponent]);
        arithmetic.AgreeOn("times", Times);
    }

    private FormattableString? Fault() => this switch
    {
        { Alpha: not (>= -ShiftedPower.MaxExponent and <= ShiftedPower.MaxExponent) } =>
            (FormattableString)$"The exponent is {Alpha}. Give one from -64 to 64.",
        { Reaction: not (>= 0 and <= double.MaxValue) } =>
            $"The reaction is {Reaction}. Give a finite one, zero or more.",
        { Tolerance: not (>= FunctionPlan.MinTolerance and < 1) } =>
            $"The tolerance is {Tolerance}. Give one below 1 and at least 1e-12: double precision cannot promise less.",
        { StepLength: not (>= Rounding.SmallestNormal and <= double.MaxValue) } =>
            $"The time step is {StepLength}. Give a positive, finite one.",
        { Scheme: not (TimeScheme.ImplicitEuler or TimeScheme.SecondOrder) } =>
            $"The time scheme is not one of its named values.",
        { TimeOrder: not (> 0 and <= 1) } =>
            $"The order of the time derivative is {TimeOrder}. Give one above 0 and at most 1.",
        { Times: not null, Alpha: < 0 or > ShiftedSquare.MaxExponent } =>
            $"An evolution needs an exponent from 0 to 2, not {Alpha}.",
        { Times: [] } => $"No time was given. Give at least one.",
        { Times: { } times } when Array.FindIndex(times, time => time is not (>= 0 and <= double.MaxValue))
            is >= 0 and var bad => $"The time is {times[bad]}. Give a finite one, zero or more.",
        { Plus.Weight: not (> 0 and <= double.MaxValue) } =>
            $"The weight of the second power is {Plus?.Weight}. Give a positive, finite one.",
        { Plus.Exponent: not (>= -ShiftedPower.MaxExponent and <= ShiftedPower.MaxExponent) } =>
            $"The second exponent is {Plus?.Exponent}. Give one from -64 to 64.",
        { Plus.Exponent: var second } when Math.Abs(second - Alpha) > PowerSum.MaxDistance =>
            $"The exponents are {Alpha} and {second}. Give two that are at most 1 apart.",
        _ => null,
    };
}
