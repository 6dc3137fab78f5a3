using Bura.Vectorization;

namespace Bura.Discretization.Elements;

/// <summary>The right-hand side that the boundary data give to the equation A v = 0, and its rounding.</summary>
internal sealed class BoundaryLoad(int size)
{
    private readonly Dictionary<int, double> errors = [];

    // Each row's error over the root of its conductance to the ground, and over the root of its mass.
    private (double ByGround, double ByMass)[] scaledErrors = [];

    public double[] Values { get; } = new double[size];

    /// <summary>Bounds the norm of the nodal values that the error stands for.</summary>
    public double ErrorAsSource => NormSum.Of(scaledErrors.Select(error => error.ByMass));

    public void Add(int row, double term, double errorOfTerm)
    {
        Values[row] += term;
        double rounding = Rounding.Unit * ((3 * Math.Abs(term)) + Math.Abs(Values[row]));
        errors[row] = errors.GetValueOrDefault(row) + errorOfTerm + rounding;
    }

    /// <summary>Ends the sum, once each row's link to the ground is complete.</summary>
    public void Close(Func<int, EntrySum> groundOf, double massFloor)
    {
        scaledErrors = [.. errors.Where(row => row.Value > 0).Select(row => Scale(groundOf(row.Key), row.Value))];
        errors.Clear();
        errors.TrimExcess();

        (double, double) Scale(EntrySum ground, double error) =>
            (error / Math.Sqrt(ground.Conductance), error / Math.Sqrt(massFloor * ground.Mass));
    }

    /// <summary>
    /// Bounds what the error does to v. The energy is at least that of the links to the ground, and at least the lowest
    /// eigenvalue times the mass; each row is measured by the better of the two.
    /// </summary>
    public double ErrorOfLift(double lowest) => Math.Sqrt(2 / lowest)
        * NormSum.Of(scaledErrors.Select(error => Math.Min(error.ByGround, error.ByMass / Math.Sqrt(lowest))));
}
