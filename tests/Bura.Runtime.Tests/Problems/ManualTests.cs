using Bura.Discretization;

namespace Bura.Runtime.Tests.Problems;

/// <summary>The code of README.md and docs/solving.md.</summary>
public class ManualTests
{
    [Fact]
    public void TheReadmeExampleMatchesTheSineTransform()
    {
        var square = FiniteDifferences.Assemble(Grid.UnitSquare(cells: 128));
        double[] f = square.Sample(p => p.X < 0.5 ? 1 : -1), u = new double[f.Length];
        var a = new EllipticOperator(square.Stiffness, square.Mass);      // any sparse SPD matrices

        using var root = a.Fractional(Bura.Q000.D8.A50.K6.Approximation); // a typed constant: α = 0.5, degree 6
        Console.WriteLine(root.Solve(f, u).ErrorBound);                   // A^½ u = f, with a true error bound

        using var any = a.Fractional(Bura.AnyAlpha.Families, alpha: 0.37, reaction: 50, tolerance: 1e-8);
        any.Solve(f, u);                                                  // (A^0.37 + 50) u = f

        Measure.AtMost(Measure.RelativeError(Samples.SineTransform.Apply(lambda => 1 / (Math.Pow(lambda, 0.37) + 50), f, 127), u), 1e-8, "error");
    }

    [Fact]
    public void TheSolvingExamplesRun()
    {
        var (stiffness, mass) = Examples.Make("consistent");
        int size = stiffness.Size;
        double[] f = Measure.Ones(size), u = new double[size];
        var token = CancellationToken.None;

        var a = new EllipticOperator(stiffness, mass);
        using FractionalSolver solver = a.Fractional(AnyAlpha.Families, alpha: 0.37, reaction: 50, tolerance: 1e-8);
        SolveReport report = solver.Solve(f, u);

        using TimeStepper stepper = a.Evolution(AnyAlpha.Families, alpha: 0.6, stepLength: 0.01, TimeScheme.SecondOrder);
        while (stepper.Steps < 100)
        {
            stepper.Step(u, (time, source) => source.Fill(Math.Sin(time)));
        }

        var matrixFree = new EllipticOperator(size, (x, result) => stiffness.Multiply(x, result));

        var options = new SolverOptions { Method = SolverMethod.Direct, Threads = 4, MemoryLimit = 2L << 30, CancellationToken = token };
        long? bytes = new EllipticOperator(stiffness, mass, options).MemoryNeeded(degree: 16);

        Assert.InRange(report.ErrorBound, 0, 1e-8);
        Assert.Equal(1, stepper.Time);
        Assert.Equal("cg", matrixFree.SolverName);
        Assert.InRange(bytes.Value, 16 * 8 * size, 1 << 20);
    }
}
