using Bura.Discretization;

namespace Bura.Solve.Formulas;

/// <summary>A function of place and time from the command line.</summary>
internal sealed record Formula(Func<Position, double, double> Evaluate, bool UsesTime)
{
    public double At(Position place) => Evaluate(place, 0);
}
