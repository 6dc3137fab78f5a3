namespace Bura.Discretization.Estimates;

/// <summary>Roughly how the part of a solution with one eigenvalue answers to a change.</summary>
internal readonly struct ModeResponse(FractionalEquation equation, double eigenvalue)
{
    private readonly double first = Math.Pow(eigenvalue, equation.Alpha);

    private readonly double second =
        equation.Plus is { } term ? term.Weight * Math.Pow(eigenvalue, term.Exponent) : 0;

    /// <summary>The share of the rate that comes from A.</summary>
    public double ShareOfDiffusion => (first + second) / Rate;

    /// <summary>What is left of the initial state.</summary>
    public double Survival => equation.Time switch
    {
        null => 0,
        { Order: 1 } => Math.Exp(-Elapsed),
        var time => Math.Max(Math.Exp(-Elapsed), 1 / (1 + (Elapsed / (1 - time.Order)))),
    };

    /// <summary>The solution for a unit source.</summary>
    public double OfSource => equation.Time is null ? 1 / Rate : Duration / (1 + Elapsed);

    private double Rate => first + second + equation.Reaction;

    private double Duration => Math.Pow(equation.Time!.End, equation.Time.Order);

    /// <summary>The time in units of the mode's own.</summary>
    private double Elapsed => Rate * Duration;

    /// <summary>−∂ ln u/∂ ln λ.</summary>
    /// <param name="fromInitial">The share of the solution that the initial state gives.</param>
    public double Sensitivity(double fromInitial)
    {
        double steady = ((equation.Alpha * first) + ((equation.Plus?.Exponent ?? 0) * second)) / Rate;
        if (equation.Time is null)
        {
            return steady;
        }

        double ofInitial = equation.Time.Order == 1 ? Elapsed : Math.Min(1, Elapsed);
        return steady * ((fromInitial * ofInitial) + ((1 - fromInitial) * Math.Min(1, Elapsed / 2)));
    }
}
