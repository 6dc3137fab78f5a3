namespace Bura.Runtime.Tests.Problems;

/// <summary>Every stated bound against a reference of twice the precision, on matrices that are built to be hard.</summary>
public class BoundPropertyTests
{
    // BURA_PROPERTY_CASES runs more.
    private static readonly int Cases = int.Parse(Environment.GetEnvironmentVariable("BURA_PROPERTY_CASES") ?? "250", null);

    public static TheoryData<SolverMethod> Methods => [.. Enum.GetValues<SolverMethod>().Except([SolverMethod.Automatic])];

    [Theory]
    [MemberData(nameof(Methods))]
    public void EveryBoundHoldsAndMostMeetTheirTolerance(SolverMethod method)
    {
        List<string> faults = [];
        int solves = 0, withinTolerance = 0;
        for (int seed = 0; seed < Cases; seed++)
        {
            var hard = new HardProblem(seed);
            try
            {
                var a = hard.Problem.Operator(method, new() { NullSpace = hard.HasNullSpace ? NullSpace.Constant : NullSpace.None });
                Measure.AtMost(a.Spectrum.Low, hard.Eigenvalues.Min(), "lower bound");
                Measure.AtMost(hard.Eigenvalues.Max(), a.Spectrum.High, "largest eigenvalue");
                var random = new Random(seed);
                for (int trial = 0; trial < 3; trial++, solves++)
                {
                    withinTolerance += SolveAndCheck(hard, a, random) ? 1 : 0;
                }
            }
            catch (InvalidInputException) when (hard.Eigenvalues.Max() > 1e13 * hard.Eigenvalues.Min())
            {
                // So close to singular, a refusal is right too.
            }
            catch (Exception failure)
            {
                faults.Add($"Seed {seed}, condition {hard.Eigenvalues.Max() / hard.Eigenvalues.Min():G2}: {failure.Message}");
            }
        }

        Assert.True(faults.Count == 0, string.Join('\n', faults.Take(20).Prepend($"{faults.Count} faults")));
        Assert.InRange(withinTolerance, 0.95 * solves, solves);
        Assert.InRange(solves, 0.9 * 3 * Cases, 3 * Cases);
    }

    [Fact]
    public void TheReferenceHasThirtyDigits()
    {
        var eigenvalues = new QuadSpectrum(new Quad[,] { { 3, 1 }, { 1, 1 } }, new Quad[,] { { 1, 0 }, { 0, 1 } }).Eigenvalues;
        var root = eigenvalues.MaxBy(value => value.High) - 2;
        Assert.Equal(0, (root.Pow(6) - 8).High, 1e-29);
    }

    private static bool SolveAndCheck(HardProblem hard, EllipticOperator a, Random random)
    {
        double[] exponents = [random.NextDouble(), random.NextDouble(), 1, 1 + random.NextDouble(), 2, -random.NextDouble(), -1];
        double alpha = exponents[random.Next(exponents.Length)], middle = Math.Pow(a.Spectrum.High, alpha);
        double reaction = alpha is > 0 and <= 1 && random.Next(2) == 0 ? middle * Math.Pow(10, (20 * random.NextDouble()) - 14) : 0;
        double tolerance = Math.Pow(10, -3 - (9 * random.NextDouble()));
        bool isLoad = random.Next(2) == 0;
        double unit = random.Next(3) == 0 ? Math.Pow(10, random.Next(-40, 40)) : 1;
        unit *= isLoad ? hard.Problem.Mass![0, 0] : 1;
        double[] f = [.. Enumerable.Range(0, hard.Classes).Select(_ => unit * (random.NextDouble() - 0.3))];

        using var solver = a.Fractional(AnyAlpha.Families, alpha, reaction, tolerance);
        var u = new double[a.Size];
        var report = isLoad ? solver.SolveLoad(hard.Spread(f), u) : solver.Solve(hard.Spread(f), u);

        var exact = hard.Apply(lambda => 1 / (lambda.Pow(alpha) + reaction), reaction > 0 ? 1 / new Quad(reaction) : 0, f, isLoad);
        double error = hard.Norm(exact.Zip(u, (x, y) => x - y));
        string what = $"for α = {alpha}, b = {reaction}, load = {isLoad}";
        Measure.AtMost(error, report.AbsoluteErrorBound, $"absolute error {what}");
        Measure.AtMost(error / hard.Norm(exact), report.ErrorBound, $"relative error {what}");
        bool isWarned = solver.DetailedWarnings.Any(warning => warning.Cause is WarningCause.ToleranceMissed or WarningCause.OnlyAbsoluteBound);
        Assert.True(report.ErrorBound <= tolerance || isWarned);
        return report.ErrorBound <= tolerance;
    }
}
