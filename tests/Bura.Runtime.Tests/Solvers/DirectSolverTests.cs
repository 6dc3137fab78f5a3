using Bura.Samples;

namespace Bura.Runtime.Tests.Solvers;

public class DirectSolverTests
{
    // Large enough for its factors to take turns by choice.
    private const int SquareSide = 127;

    private static readonly Problem Square = Examples.Laplacian(SquareSide, 2);

    // Wide enough for split panels and for tasks on several threads.
    private static readonly Problem Cube = Examples.Laplacian(15, 3);

    [Theory]
    [InlineData(128)]
    [InlineData(256)]
    [InlineData(512)]
    public void EveryWidthAndDegreeMatchesDenseSolvesWithoutRefinement(int bits)
    {
        foreach (
            var problem in new[]
            {
                Examples.Make("rod-consistent"),
                Examples.Make("tetrahedra"),
                Examples.Make("signed"),
            })
        {
            var a = problem.Operator(options: new() { VectorBits = bits });
            var dense = problem.Dense();
            double[] f = Measure.Noise(a.Size, 1), u = new double[a.Size];
            foreach (int degree in Enumerable.Range(1, 13).Append(21))
            {
                double[] shifts = [.. Enumerable.Range(0, degree).Select(j => Math.Pow(3, j))],
                    weights = [.. shifts.Select(Math.Sqrt)];
                using var sum = a.Analysed.Solver.Prepare(
                    new ShiftedTerms(shifts, weights, a.Spectrum, a.Analysed.Mass, default));
                double bound = sum.Apply(problem.Mass.Times(f), u, tolerance: 1);
                double[] exact = dense.Apply(lambda => shifts.Sum(shift => Math.Sqrt(shift) / (lambda + shift)), f);
                Measure.AtMost(dense.RelativeError(exact, u), 1e-11, "error");

                // The dense solution is too rough to test the bound with. The same sum, refined, is not.
                var refined = new double[a.Size];
                double refinedBound = sum.Apply(problem.Mass.Times(f), refined, tolerance: 1e-16);
                double error = dense.RelativeError(refined, u) * dense.Norm(refined);
                Assert.InRange(bound, error - refinedBound, 1e-8 * dense.Norm(exact));
            }
        }
    }

    [Theory]
    [InlineData(128)]
    [InlineData(256)]
    [InlineData(512)]
    public void WidePanelsFactorAccuratelyAndThreadsGiveTheSameBits(int bits)
    {
        double[] f = Measure.Noise(Cube.Size, 1), shifts = [.. Enumerable.Range(0, 11).Select(j => Math.Pow(100, j))];
        double[] exact = SineTransform.Apply(lambda => shifts.Sum(shift => shift / (lambda + shift)), f, 15);
        double[] Solve(int threads)
        {
            var a = Cube.Operator(options: new() { VectorBits = bits, Threads = threads });
            using var sum = a.Analysed.Solver.Prepare(
                new ShiftedTerms(shifts, shifts, a.Spectrum, a.Analysed.Mass, default));
            var u = new double[f.Length];
            double bound = sum.Apply(f, u, tolerance: 1);
            Assert.InRange(bound / a.Norm(exact), Measure.RelativeError(exact, u), 1e-13);
            return u;
        }

        double[] alone = Solve(1);
        Measure.AtMost(Measure.RelativeError(exact, alone), 1e-14, "error");
        Assert.Equal(alone, Solve(2));
        Assert.Equal(alone, Solve(5));
    }

    [Theory]
    [InlineData("rod", SolverMethod.Direct, 0.5)]
    [InlineData("consistent", SolverMethod.Direct, 1.5)]
    [InlineData("consistent", SolverMethod.Direct, -0.5)]
    [InlineData("consistent", SolverMethod.ConjugateGradients, 0.5)]
    [InlineData("lumped", SolverMethod.ConjugateGradients, 0.5)]
    [InlineData("consistent", SolverMethod.Multigrid, 0.5)]
    public void ManyRightHandSidesGiveTheBitsOfSingleOnesAndNothingAllocates(
        string kind, SolverMethod method, double alpha)
    {
        var a = Examples.Make(kind).Operator(method);
        using var solver = a.Fractional(AnyAlpha.Families, alpha, tolerance: 1e-11);
        using var stepper = a.Evolution(AnyAlpha.Families, 0.5, 0.1, TimeScheme.SecondOrder);
        double[] f = Measure.Noise(9 * a.Size, 1), u = new double[f.Length], state = new double[a.Size];
        void Work()
        {
            solver.SolveManyLoads(f, u);
            solver.SolveMany(f, u);
            stepper.Step(state, f.AsSpan(0, a.Size));
        }

        Work();
        long before = GC.GetAllocatedBytesForCurrentThread();
        Work();
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
        Assert.Equal(f.Chunk(a.Size).SelectMany(column => solver.Run(column).U), u);
    }

    [Fact]
    public void UnderAMemoryLimitTheShiftsTakeTurnsOrAreRefused()
    {
        long full = Cube.Operator().MemoryNeeded(12)!.Value;
        double[] f = Measure.Noise(Cube.Size, 1), exact = SineTransform.Apply(lambda => Math.Pow(lambda, -0.5), f, 15);
        foreach (int share in new[] { 1, 2, 5, 10 })
        {
            var log = new ProgressLog();
            using var solver = Cube.Operator(options: new() { MemoryLimit = full / share, Progress = log })
                .Fractional(AnyAlpha.Families, 0.5, tolerance: 1e-12);
            log.Reports.Clear();
            Assert.Equal(12, solver.Degree);
            Measure.AtMost(Measure.RelativeError(exact, solver.Run(f).U), 1e-12, "error");
            Assert.Equal(share > 1, log.Reports.Any(report => report.Stage == SolverStage.Factor));
            Assert.Equal(
                share > 1, solver.DetailedWarnings.Any(warning => warning.Cause == WarningCause.FactorsTakeTurns));
        }

        Assert.Contains(
            "Raise the memory limit",
            Assert
                .Throws<InsufficientMemoryException>(() => Cube.Operator(options: new() { MemoryLimit = full / 40 }))
                .Message);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void ForOneSolveTheFactorsTakeTurnsUntilASecondComes(bool isMemoryShort)
    {
        var log = new ProgressLog();
        long? limit = isMemoryShort ? 30 << 20 : null;
        var a = Square.Operator(options: new() { ExpectedSolves = 1, MemoryLimit = limit, Progress = log });
        using var solver = a.Fractional(AnyAlpha.Families, 0.5, tolerance: 1e-10);
        double[] f = Measure.Noise(a.Size, 1);
        (double[] U, bool HasFactored, bool HasWarned) Solve()
        {
            log.Reports.Clear();
            double[] u = solver.Run(f).U;
            return (
                u,
                log.Reports.Any(report => report.Stage == SolverStage.Factor),
                solver.DetailedWarnings.Any(warning => warning.Cause == WarningCause.FactorsTakeTurns));
        }

        var (first, second, third) = (Solve(), Solve(), Solve());
        Measure.AtMost(
            Measure.RelativeError(SineTransform.Apply(lambda => Math.Pow(lambda, -0.5), f, SquareSide), first.U),
            1e-10,
            "error");
        Assert.Equal(first.U, second.U);
        Assert.Equal(first.U, third.U);
        Assert.Equal((true, false), (first.HasFactored, first.HasWarned));
        Assert.Equal((isMemoryShort, isMemoryShort), (third.HasFactored, third.HasWarned));
    }

    [Fact]
    public void ATurnThatWasInterruptedIsTakenAgain()
    {
        int reportsLeft = int.MaxValue;
        var log = new ProgressLog(report =>
            _ = report.Stage == SolverStage.Factor && --reportsLeft == 0 ? throw new TimeoutException() : 0);
        var a = Square.Operator(options: new() { ExpectedSolves = 1, Threads = 1, Progress = log });
        double[] f = Measure.Noise(a.Size, 1);
        using var undisturbed = a.Fractional(AnyAlpha.Families, 0.5, tolerance: 1e-10);
        using var solver = a.Fractional(AnyAlpha.Families, 0.5, tolerance: 1e-10);
        double[] expected = undisturbed.Run(f).U;
        reportsLeft = 5;
        Assert.Throws<TimeoutException>(() => solver.Run(f));
        for (int solve = 0; solve < 3; solve++)
        {
            Assert.Equal(expected, solver.Run(f).U);
        }
    }

    [Theory]
    [InlineData(2)]
    [InlineData(5)]
    public void SolvesOnThreadsGiveTheBitsOfOneAndAllocateNothing(int threads)
    {
        double[] f = Measure.Noise(5 * Square.Size, 1), alone = new double[f.Length], shared = new double[f.Length];
        using var one = Square
            .Operator(options: new() { Threads = 1 })
            .Fractional(AnyAlpha.Families, 0.5, tolerance: 1e-5);
        using var several = Square
            .Operator(options: new() { Threads = threads })
            .Fractional(AnyAlpha.Families, 0.5, tolerance: 1e-5);
        one.SolveMany(f, alone);
        several.SolveMany(f, shared);
        long before = GC.GetAllocatedBytesForCurrentThread();
        several.SolveMany(f, shared);

        // The thread pool's own queue may grow by a segment; a vector of ours would be far larger.
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 8192);
        Assert.Equal(alone, shared);
    }

    [Theory]
    [InlineData(SolverMethod.Direct, SolverStage.Analyse)]
    [InlineData(SolverMethod.Direct, SolverStage.Spectrum)]
    [InlineData(SolverMethod.Direct, SolverStage.Factor)]
    [InlineData(SolverMethod.Direct, SolverStage.Apply)]
    [InlineData(SolverMethod.ConjugateGradients, SolverStage.Spectrum)]
    [InlineData(SolverMethod.ConjugateGradients, SolverStage.Apply)]
    [InlineData(SolverMethod.Multigrid, SolverStage.Analyse)]
    [InlineData(SolverMethod.Multigrid, SolverStage.Spectrum)]
    [InlineData(SolverMethod.Multigrid, SolverStage.Apply)]
    public void EachStageReportsProgressAndCanBeCancelled(SolverMethod method, SolverStage stage)
    {
        using var cancellation = new CancellationTokenSource();
        var log = new ProgressLog(report => (report.Stage == stage ? cancellation : null)?.Cancel());
        Assert.Throws<OperationCanceledException>(() =>
        {
            using var solver = Cube.Operator(method, new() { Progress = log, CancellationToken = cancellation.Token })
                .Fractional(AnyAlpha.Families, 0.5, tolerance: 1e-12);
            solver.Run(Measure.Noise(Cube.Size, 1));
        });
        Assert.Equal(stage, log.Reports[^1].Stage);
        Assert.All(log.Reports, report => Assert.InRange(report.Fraction, 0, 1));
    }

    [Fact]
    public void ANewExponentOrReactionOnlyFactors()
    {
        var log = new ProgressLog();
        var a = Cube.Operator(options: new() { Progress = log });
        log.Reports.Clear();
        a.Fractional(AnyAlpha.Families, 0.3).Dispose();
        a.Fractional(AnyAlpha.Families, 0.7, reaction: 4).Dispose();
        Assert.Equal([SolverStage.Factor], log.Reports.Select(report => report.Stage).Distinct());
    }

    [Fact]
    public void ThreadsMayShareAnOperatorAndASolver()
    {
        var a = Examples.Make("consistent").Operator();
        using var shared = a.Fractional(AnyAlpha.Families, 0.5);
        double[][] expected = [.. Enumerable.Range(0, 40).Select(seed => shared.Run(Measure.Noise(a.Size, seed)).U)];
        Parallel.For(0, 40, seed =>
        {
            using var own = a.Fractional(AnyAlpha.Families, 0.5);
            Assert.Equal(expected[seed], shared.Run(Measure.Noise(a.Size, seed)).U);
            Assert.Equal(expected[seed], own.Run(Measure.Noise(a.Size, seed)).U);
        });
    }
}
