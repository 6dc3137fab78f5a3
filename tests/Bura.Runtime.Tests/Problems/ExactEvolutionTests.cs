using Bura.Discretization;

namespace Bura.Runtime.Tests.Problems;

public class ExactEvolutionTests
{
    public static TheoryData<SolverMethod> Methods => [.. Enum.GetValues<SolverMethod>()];

    [Theory]
    [MemberData(nameof(Methods))]
    public void EveryStateMatchesTheDenseSolution(SolverMethod method)
    {
        (string Kind, bool IsInsulated, double Alpha, double Order, double Reaction)[] cases =
        [
            ("differences", false, 0.5, 1, 0),
            ("consistent", false, 0.3, 0.6, 2),
            ("consistent", true, 0.8, 1, 0),
            ("lumped", true, 1, 0.4, 1),
            ("tetrahedra", false, 1.4, 0.8, 0),
            ("rod", false, 2, 1, 3),
            ("star", false, 0, 0.5, 1),
        ];
        double[] times = [0.3, 0, 0.02, 1];
        foreach (var (kind, isInsulated, alpha, order, reaction) in cases)
        {
            var problem = Examples.Make(kind, 1, isInsulated ? Boundary.Neumann : null);
            var (a, dense) = (
                problem.Operator(method, new() { NullSpace = isInsulated ? NullSpace.Constant : NullSpace.None }),
                problem.Dense(1));
            double[] initial = Measure.Noise(a.Size, 1),
                f = [.. Measure.Noise(a.Size, 2).Select(x => x + 0.5)],
                states = new double[times.Length * a.Size];
            using var evolution = a.EvolutionAt(AnyAlpha.Families, alpha, times, order, reaction, tolerance: 1e-7);
            var worst = evolution.EvolveLoad(initial, problem.Mass.Times(f), states);
            Assert.Equal(initial, states.Chunk(a.Size).ElementAt(1));
            foreach (int i in new[] { 0, 2, 3 })
            {
                double[] left = dense.Apply(
                    lambda => Relaxation.Decay(order, times[i], Math.Pow(lambda, alpha) + reaction).High, initial);
                double[] added = dense.Apply(
                    lambda => Relaxation.Response(order, times[i], Math.Pow(lambda, alpha) + reaction).High, f);
                double error = dense.RelativeError(
                    [.. left.Zip(added, (x, y) => x + y)], states.Chunk(a.Size).ElementAt(i));
                Measure.AtMost(error, evolution.Reports[i].ErrorBound, $"error on {kind} at {times[i]}");
            }

            Measure.AtMost(worst.ErrorBound, 1e-7, $"bound on {kind}");
        }
    }

    [Fact]
    public void ManyTimesShareOneSetOfFactorsAndOnePassAndAllocateNothing()
    {
        var log = new ProgressLog();
        var square = Examples.Laplacian(31, 2);
        double[] times = [.. Enumerable.Range(1, 100).Select(i => i / 100.0)],
            initial = Measure.Noise(square.Size, 3),
            states = new double[100 * square.Size];
        using (
            var watched = square
                .Operator(options: new() { Progress = log })
                .EvolutionAt(AnyAlpha.Families, 0.5, times))
        {
            log.Reports.Clear();
            Assert.InRange(watched.Evolve(initial, [], states).ErrorBound, 0, 1e-8);
            Assert.InRange(watched.Solves, 10, 50);
            Assert.DoesNotContain(log.Reports, report => report.Stage != SolverStage.Apply);
            double[] exact = Samples.SineTransform.Apply(lambda => Math.Exp(-Math.Sqrt(lambda)), initial, 31);
            Measure.AtMost(
                Measure.RelativeError(exact, states[^square.Size..]), watched.Reports[^1].ErrorBound, "error");
        }

        using var evolution = square
            .Operator(options: new() { Threads = 1 })
            .EvolutionAt(AnyAlpha.Families, 0.5, times, timeOrder: 0.7);
        evolution.Evolve(initial, initial, states);
        long before = GC.GetAllocatedBytesForCurrentThread();
        evolution.EvolveLoad(initial, initial, states);
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }

    [Theory]
    [InlineData(5e-324, 1)]
    [InlineData(1e-300, 0.5)]
    [InlineData(1e300, 1)]
    [InlineData(double.MaxValue, 0.3)]
    public void TheShortestTimesGiveTheInitialStateAndTheLongestTheSteadyOne(double time, double order)
    {
        var problem = Examples.Make("consistent");
        var (a, dense) = (problem.Operator(), problem.Dense());
        double[] initial = Measure.Noise(a.Size, 1), f = Measure.Ones(a.Size), u = new double[a.Size];
        foreach (double alpha in new[] { 0.5, 1.5 })
        {
            using var evolution = a.EvolutionAt(AnyAlpha.Families, alpha, [time], order);
            var report = evolution.Evolve(initial, f, u);
            Assert.InRange(
                report.ErrorBound, dense.RelativeError(time < 1 ? initial : dense.Solve(alpha, 0, f), u), 1e-8);
        }
    }

    [Fact]
    public void AStateThatDecaysKeepsARelativeBoundAsLongAsItCanAndThenSaysSo()
    {
        var rod = Examples.Laplacian(63, 1);
        double Eigenvalue(int k) => Math.Pow(128 * Math.Sin(k * Math.PI / 128), 2);
        double[] Mode(int k) => [.. Enumerable.Range(1, 63).Select(i => Math.Sin(k * i * Math.PI / 64))];
        var (a, u) = (rod.Operator(), new double[63]);
        foreach (var (mode, time, tolerance) in new[] { (1, 10.0, 1e-8), (5, 1, 1e-5) })
        {
            using var evolution = a.EvolutionAt(AnyAlpha.Families, 0.5, [time], tolerance: tolerance);
            var report = evolution.Evolve(Mode(mode), [], u);
            double[] exact = [.. Mode(mode).Select(x => x * Math.Exp(-time * Math.Sqrt(Eigenvalue(mode))))];
            Assert.InRange(report.ErrorBound, Measure.RelativeError(exact, u), tolerance);
            Assert.Empty(evolution.Warnings);
        }

        foreach (double time in new[] { 1, 1e6 })
        {
            using var evolution = a.EvolutionAt(AnyAlpha.Families, 0.5, [time]);
            var report = evolution.Evolve(Mode(60), [], u);
            Assert.Equal(double.PositiveInfinity, report.ErrorBound);
            Assert.InRange(report.AbsoluteErrorBound, Math.Max(a.Norm(u), double.Epsilon), 1e-12);
            Assert.Equal(WarningCause.OnlyAbsoluteBound, Assert.Single(evolution.DetailedWarnings).Cause);
        }
    }

    [Fact]
    public void NothingStaysNothingAndAConstantStaysOnAnInsulatedDomain()
    {
        var a = Examples
            .Make("consistent", 1, Boundary.Neumann)
            .Operator(options: new() { NullSpace = NullSpace.Constant });
        using var evolution = a.EvolutionAt(AnyAlpha.Families, 0.5, [1e9], timeOrder: 0.5);
        double[] u = Measure.Ones(a.Size);
        Assert.Equal(default, evolution.Evolve(new double[a.Size], [], u));
        Assert.Equal(new double[a.Size], u);
        Assert.InRange(evolution.Evolve(Measure.Ones(a.Size), [], u).ErrorBound, 0, 1e-14);
        Assert.All(u, x => Assert.Equal(1, x, 1e-15));
        Assert.Equal(0, evolution.Solves);
        Assert.Empty(evolution.Warnings);
    }

    [Theory]
    [InlineData(0.01)]
    [InlineData(1e4)]
    public void AnEigenvalueThatTheEstimateMissedIsFound(double time)
    {
        double[] diagonal = [.. Enumerable.Range(1, 50).Select(i => 10.0 * i)];
        var a = new EllipticOperator(50, (x, result) => SymmetricMatrix.FromDiagonal(diagonal).Multiply(x, result));
        diagonal[0] = 1e-4;
        using var evolution = a.EvolutionAt(AnyAlpha.Families, 1, [time]);
        var u = new double[50];
        var report = evolution.Evolve(Measure.Ones(50), [], u);
        Assert.InRange(
            report.ErrorBound, Measure.RelativeError([.. diagonal.Select(d => Math.Exp(-time * d))], u), 1e-6);
        Assert.Contains(evolution.DetailedWarnings, warning => warning.Cause == WarningCause.EstimatedSpectrum);
    }

    [Fact]
    public void BadInputIsRefusedWithItsRangeAndLeavesTheStatesAlone()
    {
        static void Refused(Action action, string words) =>
            Assert.Contains(words, Assert.Throws<InvalidInputException>(action).Message);
        var a = Examples.Make("identity").Operator();
        Refused(() => a.EvolutionAt(AnyAlpha.Families, 2.1, [1]), "from 0 to 2");
        Refused(() => a.EvolutionAt(AnyAlpha.Families, -0.1, [1]), "from 0 to 2");
        Refused(() => a.EvolutionAt(AnyAlpha.Families, 0.5, []), "at least one");
        Refused(() => a.EvolutionAt(AnyAlpha.Families, 0.5, [1, double.NaN]), "time is NaN");
        Refused(() => a.EvolutionAt(AnyAlpha.Families, 0.5, [-1]), "zero or more");
        Refused(() => a.EvolutionAt(AnyAlpha.Families, 0.5, [1], timeOrder: 1.5), "above 0 and at most 1");
        Refused(() => a.CaputoEvolution(AnyAlpha.Families, 0.5, timeOrder: 0, 0.1), "above 0 and at most 1");

        using var evolution = a.EvolutionAt(AnyAlpha.Families, 0.5, [1, 2]);
        double[] states = Measure.Ones(14);
        Refused(() => evolution.Evolve(new double[7], [], new double[7]), "Give 14");
        Refused(() => evolution.Evolve(new double[6], [], states), "initial state has 6");
        Refused(() => evolution.Evolve(states.AsSpan(7), [], states), "overlap");
        Refused(() => evolution.Evolve([], [0, 0, double.NaN, 0, 0, 0, 0], states), "source holds NaN at index 2");
        Assert.Equal(Measure.Ones(14), states);
    }
}
