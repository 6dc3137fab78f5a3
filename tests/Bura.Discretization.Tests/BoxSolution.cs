using MathNet.Numerics;

namespace Bura.Discretization.Tests;

/// <summary>
/// The exact solution of A^α u = f on the unit box with u = 0 around it, for f = 1 or the checkerboard. Such an f is a
/// product of one function for each axis, so u = ∫ t^(α−1) Π v(xᵢ, t) dt/Γ(α), where v solves the heat equation.
/// </summary>
internal sealed class BoxSolution(int dimension, double alpha, bool isCheckerboard = false)
{
    private const double LogStep = 0.5;

    public double At(Position place)
    {
        double[] x = new[] { place.X, place.Y, place.Z }[..dimension];
        double nearest = x.Min(c => Math.Min(Math.Min(c, 1 - c), isCheckerboard ? Math.Abs(c - 0.5) : 1));
        if (nearest <= 0)
        {
            return 0;
        }

        // The trapezoidal rule in ln t. Before the heat has come from the nearest jump, its terms are geometric.
        double log = Math.Log(nearest * nearest / 150);
        double sum = Math.Exp(alpha * log) / (Math.Exp(alpha * LogStep) - 1) * x.Aggregate(1.0, (p, c) => p * Sign(c));
        for (; log < 1.5; log += LogStep)
        {
            double term = Math.Exp(alpha * log), t = Math.Exp(log);
            foreach (double c in x)
            {
                term *= isCheckerboard ? Sign(c) * Heat(2 * Math.Abs(c - 0.5), 4 * t) : Heat(c, t);
            }

            sum += term;
        }

        return LogStep * sum / SpecialFunctions.Gamma(alpha);
    }

    public double Source(Position p) => Sign(p.X) * (dimension > 1 ? Sign(p.Y) : 1) * (dimension > 2 ? Sign(p.Z) : 1);

    private static double Heat(double x, double t)
    {
        if (t < 0.01)
        {
            double width = 2 * Math.Sqrt(t), near = Math.Min(x, 1 - x);
            return SpecialFunctions.Erf(near / width) - (near > 0.5 - (6 * width) || t > 1e-3 ? Far(near, width) : 0);
        }

        double sum = 0;
        for (int k = 1; k * k * t < 3; k += 2)
        {
            sum += 4 / (k * Math.PI) * Math.Exp(-k * k * Math.PI * Math.PI * t) * Math.Sin(k * Math.PI * x);
        }

        return sum;
    }

    private static double Far(double x, double width) =>
        SpecialFunctions.Erfc((1 - x) / width) - SpecialFunctions.Erfc((1 + x) / width);

    private double Sign(double x) => isCheckerboard && x < 0.5 ? -1 : 1;
}
