using MathNet.Numerics.LinearAlgebra;

namespace Bura.Discretization.Tests;

/// <summary>Every kind of equation is one call, which meets its tolerance. The reference is dense algebra.</summary>
public class OnePathTests
{
    private const double Alpha = 0.6, Reaction = 2, End = 0.3;

    private static readonly Mesh Square = Shapes.Shaken(2, 7, seed: 3);

    private static readonly FractionalEquation Steady = new(AnyAlpha.Families, Alpha) { Reaction = Reaction };

    public static TheoryData<string> Kinds => ["steady", "two powers", "exact", "Euler"];

    [Theory]
    [MemberData(nameof(Kinds))]
    public void OnAMeshTheValuesMeetTheTolerance(string kind)
    {
        // The lift of the data 1 is 1, and the rest starts from x − 1 with the source 3 − b.
        var (equation, ofInitial, ofSource) = Case(kind);
        var problem = new MeshProblem(Square).Dirichlet(_ => 1).Source(_ => 3).Initial(p => p.X);
        MeshSolution u = problem.Solve(equation, new() { Tolerance = 1e-10 });

        DiscreteOperator inner = FiniteElements.Assemble(Square);
        Matrix<double> stiffness = Shapes.Dense(inner.Stiffness), mass = Shapes.Dense(inner.Mass);
        var source = mass.Solve(CreateVector.Dense(inner.Load(_ => 3 - equation.Reaction)));
        var rest = (Shapes.Function(stiffness, mass, ofSource) * source)
            + (Shapes.Function(stiffness, mass, ofInitial) * CreateVector.Dense(inner.Sample(p => p.X - 1)));
        double[] error = [.. inner.FromVertexValues(u.Values).Zip(rest, (found, w) => found - 1 - w)];
        Assert.InRange(u.AbsoluteErrorBound, inner.Norm(error), 2e-10);
        Assert.InRange(u.ErrorBound, 0, 1e-10);
        Assert.Empty(u.Warnings);
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void WithMatricesTheyDoToo(string kind)
    {
        var (equation, ofInitial, ofSource) = Case(kind);
        DiscreteOperator inner = FiniteElements.Assemble(Square);
        double[] f = inner.Sample(p => p.Y), initial = inner.Sample(p => p.X);
        var problem = new OperatorProblem(inner.Stiffness, inner.Mass);
        OperatorSolution u = problem.Source(f).Initial(initial).Solve(equation);

        Matrix<double> stiffness = Shapes.Dense(inner.Stiffness), mass = Shapes.Dense(inner.Mass);
        var exact = (Shapes.Function(stiffness, mass, ofSource) * CreateVector.Dense(f))
            + (Shapes.Function(stiffness, mass, ofInitial) * CreateVector.Dense(initial));
        double error = inner.Norm((exact - CreateVector.Dense(u.Values)).ToArray()) / inner.Norm(exact.ToArray());
        Assert.InRange(u.ErrorBound, error, 1e-8);
    }

    [Theory]
    [InlineData(null, 51)]
    [InlineData(7, 8)]
    [InlineData(2001, 668)]
    public void TheStatesAreShownFromTimeZeroToTheEnd(int? steps, int count)
    {
        var time = new TimeInterval(End) { Steps = steps };
        List<Snapshot> states = [];
        MeshSolution u = new MeshProblem(Shapes.Shaken(1, 5, seed: 1))
            .Source(_ => 1)
            .Solve(Steady with { Time = time }, new() { Tolerance = 1e-4, OnState = states.Add });
        Assert.Equal((count, count), (time.StateCount, states.Count));
        Assert.Equal((0, End), (states[0].Time, states[^1].Time));
        Assert.Equal(u.Values, states[^1].Values);
    }

    [Fact]
    public void AMeshWithNoUnknownGivesItsBoundaryData()
    {
        MeshSolution u = new MeshProblem(Grid.UnitSquare(1).Triangulate()).Dirichlet(p => p.X).Solve(Steady);
        Assert.Equal([0, 1, 0, 1], u.Values);
        Assert.Equal(WarningCause.OnlyBoundaryData, Assert.Single(u.Warnings).Cause);
    }

    [Fact]
    public void PartsThatDoNotGoTogetherAreRefused()
    {
        var problem = new MeshProblem(Square);
        var given = new FractionalEquation(AnyAlpha.Families, Q000.D8.A50.K6.Approximation);
        AssertRefused("Leave one out", () => problem.Solve(Steady with { Plus = new(1, 1) }));
        AssertRefused("Give α instead", () => problem.Solve(given with { Time = new(1) }));
        AssertRefused("number of steps", () => problem.Solve(Steady with { Time = new(1) { Steps = 0 } }));
        AssertRefused("tolerance is 0", () => problem.Solve(Steady, new() { Tolerance = 0 }));
        AssertRefused("Take steps", () => problem.SourceInTime((_, t) => t).Solve(Steady with { Time = new(1) }));

        static void AssertRefused(string phrase, Func<object> solve) =>
            Assert.Contains(phrase, Assert.Throws<InvalidInputException>(solve).Message, StringComparison.Ordinal);
    }

    private static (FractionalEquation, Func<double, double> OfInitial, Func<double, double> OfSource) Case(string kind)
    {
        static double Rate(double lambda) => Math.Pow(lambda, Alpha) + Reaction;
        Func<double, double> decay = kind switch
        {
            "exact" => lambda => Math.Exp(-End * Rate(lambda)),
            "Euler" => lambda => Math.Pow(1 + (End / 10 * Rate(lambda)), -10),
            _ => _ => 0,
        };
        return kind == "two powers"
            ? (new(AnyAlpha.Families, Alpha) { Plus = new(0.5, 1) }, decay, x => 1 / (Math.Pow(x, Alpha) + (0.5 * x)))
            : (Steady with { Time = kind == "steady" ? null : new(End) { Steps = kind == "Euler" ? 10 : null } },
                decay,
                lambda => (1 - decay(lambda)) / Rate(lambda));
    }
}
