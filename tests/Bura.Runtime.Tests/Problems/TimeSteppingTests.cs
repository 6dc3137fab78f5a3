using Bura.Discretization;

namespace Bura.Runtime.Tests.Problems;

public class TimeSteppingTests
{
    [Theory]
    [InlineData(TimeScheme.ImplicitEuler, 1, false)]
    [InlineData(TimeScheme.SecondOrder, 2, false)]
    [InlineData(TimeScheme.SecondOrder, 2, true)]
    public void EachSchemeConvergesAtItsOrder(TimeScheme scheme, int order, bool fromLoads)
    {
        // u(t) = cos(3t) v solves the equation whose source is u′ + (A^α + b) u.
        var problem = Examples.Make("consistent", 2);
        var (a, dense) = (problem.Operator(), problem.Dense());
        double[] v = dense.Solve(1, 0, Measure.Ones(a.Size)), av = dense.Apply(lambda => Math.Pow(lambda, 0.4) + 2, v);
        double[] Source(double t) => [.. v.Zip(av, (x, y) => (-3 * Math.Sin(3 * t) * x) + (Math.Cos(3 * t) * y))];

        double Error(int steps)
        {
            using var stepper = a.Evolution(AnyAlpha.Families, 0.4, 1.0 / steps, scheme, reaction: 2, tolerance: 1e-11);
            double[] u = [.. v];
            while (stepper.Steps < steps)
            {
                if (fromLoads)
                {
                    stepper.StepLoad(u, (t, load) => problem.Mass.Times(Source(t)).CopyTo(load));
                }
                else
                {
                    stepper.Step(u, (t, f) => Source(t).CopyTo(f));
                }
            }

            return dense.RelativeError([.. v.Select(x => Math.Cos(3) * x)], u);
        }

        Assert.Equal(order, Math.Log2(Error(200) / Error(400)), 0.1);
    }

    [Theory]
    [InlineData("differences", SolverMethod.Direct, false)]
    [InlineData("consistent", SolverMethod.ConjugateGradients, false)]
    [InlineData("consistent", SolverMethod.Multigrid, true)]
    [InlineData("lumped", SolverMethod.Direct, true)]
    public void TheBoundCoversTheDistanceToTheSameStepsWithTheExactPower(string kind, SolverMethod method, bool neumann)
    {
        const double Step = 0.02, Gamma = 0.29289321881345248;
        var problem = Examples.Make(kind, 1, neumann ? Boundary.Neumann : null);
        var (a, dense) = (
            problem.Operator(method, new() { NullSpace = neumann ? NullSpace.Constant : NullSpace.None }),
            problem.Dense(1));
        foreach (var scheme in Enum.GetValues<TimeScheme>())
        {
            using var stepper = a.Evolution(AnyAlpha.Families, 0.6, Step, scheme, tolerance: 1e-5);
            double[] start = [.. Measure.Noise(a.Size, 1).Select(x => x + 1)], u = [.. start];
            while (stepper.Steps < 10)
            {
                stepper.Step(u);
            }

            double Growth(double z) =>
                scheme == TimeScheme.ImplicitEuler
                    ? 1 / (1 + z)
                    : (1 - ((1 - (2 * Gamma)) * z)) / Math.Pow(1 + (Gamma * z), 2);
            double[] exact = dense.Apply(lambda => Math.Pow(Growth(Step * Math.Pow(lambda, 0.6)), 10), start);
            Assert.InRange(stepper.ErrorBound, dense.RelativeError(exact, u), 1e-3);
        }
    }

    [Theory]
    [InlineData(TimeScheme.ImplicitEuler)]
    [InlineData(TimeScheme.SecondOrder)]
    public void OneHugeStepReachesTheSteadyStateAndNothingIsFactoredAgain(TimeScheme scheme)
    {
        var log = new ProgressLog();
        var problem = Examples.Make("lumped");
        using var stepper = problem
            .Operator(options: new() { Progress = log })
            .Evolution(Q000.D8.A50.K8.Approximation, 1e9, scheme);
        log.Reports.Clear();
        double[] f = Measure.Ones(problem.Size), u = Measure.Noise(problem.Size, 1);
        stepper.Step(u, f);
        Assert.InRange(stepper.ErrorBound, Measure.RelativeError(problem.Dense().Solve(0.5, 0, f), u), 1e-4);
        Assert.DoesNotContain(log.Reports, report => report.Stage != SolverStage.Apply);
    }

    [Fact]
    public void AFailedStepLeavesTheStateAsItWas()
    {
        var a = Examples.Make("rod").Operator();
        using var stepper = a.Evolution(AnyAlpha.Families, 0.5, 0.1, TimeScheme.SecondOrder);
        double[] u = Measure.Ones(a.Size);
        var error = Assert.Throws<InvalidInputException>(() =>
            stepper.Step(u, (t, f) => f[3] = t < 0.05 ? 0 : double.NaN));
        Assert.Contains("source holds NaN at index 3", error.Message);
        Assert.Equal(Measure.Ones(a.Size), u);
        Assert.Equal(0, stepper.Steps);
    }
}
