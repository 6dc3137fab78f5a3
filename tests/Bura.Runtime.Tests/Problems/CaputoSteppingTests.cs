using Bura.Discretization;
using MathNet.Numerics;

namespace Bura.Runtime.Tests.Problems;

public class CaputoSteppingTests
{
    public static TheoryData<SolverMethod> Methods => [.. Enum.GetValues<SolverMethod>()];

    [Theory]
    [InlineData(TimeScheme.ImplicitEuler, 1, 0.3)]
    [InlineData(TimeScheme.SecondOrder, 2, 0.5)]
    [InlineData(TimeScheme.SecondOrder, 2, 0.9)]
    public void EachSchemeConvergesAtItsOrderWithASourceThatChanges(TimeScheme scheme, int rate, double order)
    {
        // u(t) = (1 + t³) v, whose Caputo derivative is 6 t^(3−β) v/Γ(4 − β).
        var problem = Examples.Make("rod-consistent", 2);
        var (a, dense) = (problem.Operator(), problem.Dense());
        double[] v = dense.Solve(1, 0, Measure.Ones(a.Size)), av = dense.Apply(lambda => Math.Pow(lambda, 0.4) + 2, v);
        double[] Source(double t) =>
            [
                .. v.Zip(
                    av,
                    (x, y) =>
                        (6 * Math.Pow(t, 3 - order) / SpecialFunctions.Gamma(4 - order) * x) + ((1 + (t * t * t)) * y)),
            ];

        double Error(int steps)
        {
            using var stepper = a.CaputoEvolution(
                AnyAlpha.Families, 0.4, order, 1.0 / steps, scheme, reaction: 2, tolerance: 1e-11);
            double[] u = [.. v];
            while (stepper.Steps < steps)
            {
                stepper.StepLoad(u, (t, load) => problem.Mass.Times(Source(t)).CopyTo(load));
            }

            return dense.RelativeError([.. v.Select(x => 2 * x)], u);
        }

        Assert.Equal(rate, Math.Log2(Error(400) / Error(800)), 0.2);
    }

    [Fact]
    public void SecondOrderStepsApproachMittagLefflerDecay()
    {
        using var stepper = Examples
            .Make("identity")
            .Operator()
            .CaputoEvolution(AnyAlpha.Families, 1, 0.5, 1.0 / 160, TimeScheme.SecondOrder);
        double[] u = Measure.Ones(7);
        while (stepper.Steps < 160)
        {
            stepper.Step(u);
        }

        Assert.Equal(Math.E * SpecialFunctions.Erfc(1), u[0], 1e-6);
    }

    // The bound for boundary data relies on this.
    [Fact]
    public void NoModeGrowsOrOvershootsZeroByMoreThanAQuarter()
    {
        var a = new EllipticOperator(
            SymmetricMatrix.FromDiagonal([.. Enumerable.Range(-20, 70).Select(i => Math.Pow(1.3, i))]));
        foreach (double order in new[] { 0.05, 0.3, 0.6, 0.9, 0.999 })
        {
            using var stepper = a.CaputoEvolution(AnyAlpha.Families, 1, order, stepLength: 1, TimeScheme.SecondOrder);
            double[] u = Measure.Ones(a.Size);
            while (stepper.Steps < 30)
            {
                stepper.Step(u);
                Assert.All(u, value => Assert.InRange(value, -0.21, 1));
            }
        }
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void TheBoundCoversTheDistanceToGruenwaldsFormulaWithTheExactPower(SolverMethod method)
    {
        const double Step = 0.02, Order = 0.6;
        const int Steps = 20;
        static double Growth(double x)
        {
            List<double> weights = [1], changes = [0];
            for (int n = 1; n <= Steps; n++)
            {
                weights.Add(weights[^1] * (n - 1 - Order) / n);
                double past = Enumerable.Range(1, n).Sum(j => weights[j] * changes[n - j]),
                    z = Math.Pow(Step, Order) * x;
                changes.Add(-(z + past) / (1 + z));
            }

            return 1 + changes[^1];
        }

        var problem = Examples.Make("consistent", 1, Boundary.Neumann);
        var (a, dense) = (problem.Operator(method, new() { NullSpace = NullSpace.Constant }), problem.Dense(1));
        foreach (double alpha in new[] { 0.6, 1.3 })
        {
            using var stepper = a.CaputoEvolution(AnyAlpha.Families, alpha, Order, Step, tolerance: 1e-5);
            double[] start = [.. Measure.Noise(a.Size, 1).Select(x => x + 1)], u = [.. start];
            while (stepper.Steps < Steps)
            {
                stepper.Step(u);
            }

            Assert.InRange(
                stepper.ErrorBound,
                dense.RelativeError(dense.Apply(lambda => Growth(Math.Pow(lambda, alpha)), start), u),
                3e-4);
        }
    }

    [Fact]
    public void StepsAllocateNothingAndAFailedOneLeavesThePastAsItWas()
    {
        var a = Examples.Make("lumped").Operator(options: new() { Threads = 1 });
        using var stepper = a.CaputoEvolution(AnyAlpha.Families, 0.5, 0.5, 0.1, TimeScheme.SecondOrder);
        using var undisturbed = a.CaputoEvolution(AnyAlpha.Families, 0.5, 0.5, 0.1, TimeScheme.SecondOrder);
        double[] u = Measure.Ones(a.Size), expected = Measure.Ones(a.Size);
        stepper.Step(u);
        undisturbed.Step(expected);
        Assert.Throws<InvalidInputException>(() => stepper.Step(u, (t, f) => f[3] = t < 0.15 ? 1 : double.NaN));
        Assert.Contains(
            "remembers the whole past",
            Assert.Throws<InvalidInputException>(() => stepper.Step(new double[a.Size])).Message);

        long before = GC.GetAllocatedBytesForCurrentThread();
        while (stepper.Steps < 50)
        {
            stepper.Step(u);
            undisturbed.Step(expected);
        }

        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
        Assert.Equal(expected, u);
    }
}
