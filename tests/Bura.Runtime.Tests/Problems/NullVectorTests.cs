namespace Bura.Runtime.Tests.Problems;

public class NullVectorTests
{
    private const int Size = 60;

    public static TheoryData<SolverMethod> Methods => [.. Enum.GetValues<SolverMethod>()];

    [Theory]
    [MemberData(nameof(Methods))]
    public void ANormalisedLaplacianWorksAsItIs(SolverMethod method)
    {
        var (problem, roots) = NormalisedLaplacian();
        var (a, dense) = (problem.Operator(method, new() { NullVector = roots }), problem.Dense(1));
        double[] f = Measure.Noise(Size, 1), u = new double[Size];
        Assert.Equal(dense.Norm(f), a.Norm(f), 1e-13);
        foreach (var (alpha, reaction) in new[] { (0.5, 0), (0.3, 2.0), (-0.5, 0), (1.5, 0.1) })
        {
            using var solver = a.Fractional(AnyAlpha.Families, alpha, reaction);
            var report = solver.SolveLoad(f, u);
            Assert.InRange(report.ErrorBound, dense.RelativeError(dense.Solve(alpha, reaction, f), u), 1e-8);
        }

        using var evolution = a.EvolutionAt(AnyAlpha.Families, 0.5, [3]);
        double bound = evolution.Evolve(f, [], u).ErrorBound;
        Assert.InRange(bound, dense.RelativeError(dense.Apply(lambda => Math.Exp(-3 * Math.Sqrt(lambda)), f), u), 1e-8);

        using var stepper = a.Evolution(AnyAlpha.Families, 0.5, stepLength: 1);
        double[] state = [.. f];
        stepper.StepLoad(state, (_, load) => f.CopyTo(load));
        Assert.InRange(
            stepper.ErrorBound,
            dense.RelativeError(dense.Apply(lambda => 2 / (1 + Math.Sqrt(lambda)), f), state),
            1e-8);
    }

    [Fact]
    public void AWrongNullVectorIsRefused()
    {
        var (problem, roots) = NormalisedLaplacian();
        void Refused(double[] vector, InputFault cause, string words)
        {
            var error = Assert.Throws<InvalidInputException>(() =>
                problem.Operator(options: new() { NullVector = vector }));
            Assert.Equal(cause, error.Cause);
            Assert.Contains(words, error.Message);
        }

        Refused(roots[1..], InputFault.WrongSize, "has 59 values");
        Refused([0, .. roots[1..]], InputFault.WrongNullVector, "holds 0 in row 0");
        Refused([1e-40, .. roots[1..]], InputFault.BeyondDoubles, "over 1e30");
        Refused(Measure.Ones(Size), InputFault.WrongNullVector, "root of the degrees");
        Assert.Throws<InvalidInputException>(() =>
            new EllipticOperator(Size, problem.Stiffness.Multiply, default, new() { NullVector = roots }));
    }

    // Two rings with random chords, and so two components.
    private static (Problem Problem, double[] Roots) NormalisedLaplacian()
    {
        var random = new Random(1);
        var graph = Examples.Graph(
            Size,
            Enumerable
                .Range(0, Size)
                .SelectMany(i => new[] { (i, (i + 2) % Size), (i, (i + (2 * random.Next(30))) % Size) }));
        double[] roots = [.. Enumerable.Range(0, Size).Select(i => Math.Sqrt(graph[i, i]))];
        var builder = new SymmetricMatrixBuilder(Size);
        for (int i = 0; i < Size; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                builder.Add(i, j, i == j ? 1 : graph[i, j] / (roots[i] * roots[j]));
            }
        }

        return (new(builder.Build()), roots);
    }
}
