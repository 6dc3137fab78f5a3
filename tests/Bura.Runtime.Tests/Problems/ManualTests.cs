using Bura.Discretization;

namespace Bura.Runtime.Tests.Problems;

/// <summary>The code of README.md, docs/solving.md and docs/evolution.md.</summary>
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
        any.Solve(f, u); // (A^0.37 + 50) u = f

        Measure.AtMost(
            Measure.RelativeError(
                Samples.SineTransform.Apply(lambda => 1 / (Math.Pow(lambda, 0.37) + 50), f, 127), u),
            1e-8,
            "error");
    }

    [Fact]
    public void TheEvolutionExamplesRun()
    {
        var (stiffness, mass) = Examples.Make("consistent");
        double[] initial = Measure.Ones(stiffness.Size), f = Measure.Ones(stiffness.Size), u = [.. initial];

        var a = new EllipticOperator(stiffness, mass, new() { ExpectedSolves = 2 * ExactEvolution.TypicalSolves });
        double[] times = [0.01, 0.1, 1], states = new double[times.Length * a.Size];
        using ExactEvolution evolution = a.EvolutionAt(AnyAlpha.Families, alpha: 0.5, times, timeOrder: 0.8);
        SolveReport worst = evolution.Evolve(initial, f, states);

        using TimeStepper stepper = a.CaputoEvolution(AnyAlpha.Families, alpha: 0.5, timeOrder: 0.8, stepLength: 0.01);
        while (stepper.Steps < 100)
        {
            stepper.Step(u, (time, source) => source.Fill(Math.Min(1, 100 * time)));
        }

        Assert.InRange(worst.ErrorBound, 0, 1e-8);
        Assert.InRange(Measure.RelativeError(states[^a.Size..], u), 0, 1e-2);

        using FractionalSolver solver = a.SumOfPowers(AnyAlpha.Families, alpha: -0.5, weight: 0.25, exponent: 0.5);

        Assert.InRange(solver.Solve(f, u).ErrorBound, 0, 1e-8);
    }

    [Fact]
    public void TheEvolutionOnAMeshReachesItsBoundaryData()
    {
        Mesh mesh = Grid.UnitSquare(8).Triangulate();
        DiscreteProblem problem = new MeshProblem(mesh).Source(_ => 0).Dirichlet(_ => 2).Assemble();
        double[] initial = new double[mesh.VertexCount];

        EllipticOperator a = problem.Operator.ToEllipticOperator();
        Lifting lifting = problem.Lift(a, AnyAlpha.Families);
        double[] load = new double[a.Size], rest = new double[a.Size];
        lifting.GetLoad(0, load);
        using ExactEvolution evolution = a.EvolutionAt(AnyAlpha.Families, alpha: 0.5, times: [10]);
        SolveReport report = evolution.EvolveLoad(lifting.FromVertexValues(initial), load, rest);
        double[] u = lifting.ToVertexValues(rest);
        double bound = lifting.BoundError(rest, report.AbsoluteErrorBound);

        Assert.InRange(bound, 0, 1e-8);
        Assert.All(u, value => Assert.Equal(2, value, 1e-8));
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

        using TimeStepper stepper = a.Evolution(
            AnyAlpha.Families, alpha: 0.6, stepLength: 0.01, TimeScheme.SecondOrder);
        while (stepper.Steps < 100)
        {
            stepper.Step(u, (time, source) => source.Fill(Math.Sin(time)));
        }

        var matrixFree = new EllipticOperator(size, (x, result) => stiffness.Multiply(x, result));

        var options = new SolverOptions
        {
            Method = SolverMethod.Direct,
            Threads = 4,
            MemoryLimit = 2L << 30,
            CancellationToken = token,
        };
        long? bytes = new EllipticOperator(stiffness, mass, options).MemoryNeeded(degree: 16);

        Assert.InRange(report.ErrorBound, 0, 1e-8);
        Assert.Equal(1, stepper.Time);
        Assert.Equal("cg", matrixFree.SolverName);
        Assert.InRange(bytes.Value, 16 * 8 * size, 1 << 20);
    }
}
