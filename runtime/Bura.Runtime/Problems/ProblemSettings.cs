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

    /// <summary>
    /// The error of a given approximation, by which processes can tell that they were given the same.
    /// </summary>
    public double GivenError { get; init; }

    /// <summary>Throws on every process unless all have the same settings, and those are in range.</summary>
    public void Require(OperatorArithmetic arithmetic)
    {
        arithmetic.Agree(Fault() is { } fault ? InvalidInputException.Because(InputFault.BadSetting, fault) : null);
        arithmetic.AgreeOn(
            "exponents, reactions, tolerances or time steps",
            [Alpha, Reaction, Tolerance, StepLength, (int)Scheme, GivenError]);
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
        _ => null,
    };
}
