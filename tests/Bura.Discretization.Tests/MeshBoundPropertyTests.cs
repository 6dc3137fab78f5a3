using System.Globalization;

namespace Bura.Discretization.Tests;

/// <summary>The bound on a mesh holds against exact integrals, so it covers the rounding of assembly.</summary>
public class MeshBoundPropertyTests
{
    // The reference's own rounding, as a share of the largest eigenvalue.
    private const double ReferenceRounding = 1e-30;

    private static readonly int Cases =
        int.Parse(Environment.GetEnvironmentVariable("BURA_PROPERTY_CASES") ?? "60", CultureInfo.InvariantCulture);

    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, Cases)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void TheErrorIsWithinTheBound(int seed)
    {
        var hard = new HardMesh(seed);
        var random = new Random(seed);
        double low = hard.Eigenvalues[0], high = hard.Eigenvalues[^1];
        foreach (var method in new[] { SolverMethod.Direct, SolverMethod.Multigrid })
        {
            var (equation, function, atZero) = RandomEquation(random, low);
            double tolerance = new[] { 1e-4, 1e-8, 1e-11 }[random.Next(3)];
            var settings = new SolveSettings { Tolerance = tolerance, Solver = new() { Method = method } };
            MeshSolution u = hard.Problem.Solve(equation, settings with { Mass = hard.Mass });

            double error = hard.ErrorOf(u.Values, equation.Reaction, function, atZero), bound = u.ErrorBound;
            string story = $"{method}, {equation}, spectrum {low:e1} to {high:e1}: error {error:e1}, bound {bound:e1}";
            Assert.True(error <= bound + (ReferenceRounding * high / low), story);
            Assert.True(u.Summary.Spectrum.Low <= low && high <= u.Summary.Spectrum.High, story);

            // A true bound is no use if it is huge, and one that misses the tolerance must say so.
            Assert.True(bound <= Math.Max(tolerance, hard.IsThin ? 1e-4 : 1e-6) || equation.Alpha < 0, story);
            Assert.Equal(bound > tolerance, u.Warnings.Any(IsAboutTheBound));
        }
    }

    private static bool IsAboutTheBound(ResultWarning warning) =>
        warning.Cause is WarningCause.ToleranceMissed or WarningCause.OnlyAbsoluteBound;

    private static (FractionalEquation, Func<Quad, Quad>, Quad) RandomEquation(Random random, double low)
    {
        double alpha = 0.1 + (0.85 * random.NextDouble()), rate = Math.Pow(low, alpha);
        var plain = new FractionalEquation(AnyAlpha.Families, alpha);
        switch (random.Next(6))
        {
            case 0:
                return (plain with { Reaction = rate }, x => 1 / (x.Pow(alpha) + rate), (Quad)1 / rate);
            case 1:
                return (new(AnyAlpha.Families, 1), x => 1 / x, 0);
            case 2:
                return (new(AnyAlpha.Families, -alpha / 4), x => x.Pow(alpha / 4), 0);
            case 3:
                double weight = Math.Pow(low, alpha - 1);
                return (plain with { Plus = new(weight, 1) }, x => 1 / (x.Pow(alpha) + (x * weight)), 0);
            default:
                return (plain, x => 1 / x.Pow(alpha), 0);
        }
    }
}
