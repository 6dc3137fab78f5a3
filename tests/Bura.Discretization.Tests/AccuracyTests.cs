namespace Bura.Discretization.Tests;

/// <summary>An accuracy is reached against exact solutions, or the result says that it was not.</summary>
public class AccuracyTests
{
    private static readonly Mesh Square = Shapes.Shaken(2, 7, seed: 1);

    [Theory]
    [InlineData(1, 0.3, false, 1e-5, 3_000)]
    [InlineData(2, 0.1, false, 1e-3, 40_000)]
    [InlineData(2, 0.25, false, 1e-3, 40_000)]
    [InlineData(2, 0.4, true, 1e-2, 20_000)]
    [InlineData(3, 0.25, false, 1e-2, 300_000)]
    public void OnABox(int dimension, double alpha, bool isCheckerboard, double accuracy, int mostVertices)
    {
        var exact = new BoxSolution(dimension, alpha, isCheckerboard);
        Mesh mesh = Shapes.Shaken(dimension, dimension == 3 ? 4 : 7, seed: 1);
        MeshSolution u = new MeshProblem(mesh).Source(exact.Source).Solve(Power(alpha), new() { Accuracy = accuracy });
        AssertReached(accuracy, TrueError.Of(u, exact.At, points: 20_000), u);
        Assert.InRange(u.Mesh.VertexCount, 0, mostVertices);
        Assert.Equal(Shapes.Vertices(mesh), Shapes.Vertices(u.Mesh)[..mesh.VertexCount]);
    }

    [ExhaustiveTheory]
    [InlineData(0.5, false, 1e-4, 250_000)]
    [InlineData(0.75, false, 1e-4, 250_000)]
    [InlineData(0.25, true, 1e-3, 120_000)]
    public void OnASquareMoreClosely(double alpha, bool isCheckerboard, double accuracy, int mostVertices) =>
        OnABox(2, alpha, isCheckerboard, accuracy, mostVertices);

    [Theory]
    [InlineData("L-shape")]
    [InlineData("jump of 1000")]
    [InlineData("rough start")]
    public void AgainstAMuchFinerSolution(string kind)
    {
        const double Accuracy = 5e-3;
        MeshProblem problem = kind switch
        {
            "L-shape" => new MeshProblem(Grid.UnitSquare(4).Triangulate(c => c.X < 0.5 || c.Y < 0.5)).Source(_ => 1),
            "jump of 1000" => new MeshProblem(Square).Diffusion(p => p.X + p.Y < 0.9 ? 1000 : 1).Source(_ => 1),
            _ => new MeshProblem(Square).Initial(p => double.Hypot(p.X - 0.5, p.Y - 0.4) < 0.3 ? 1 : 0),
        };
        FractionalEquation equation = Power(0.6) with { Time = kind == "rough start" ? new(0.05) : null };
        MeshSolution u = problem.Solve(equation, new() { Accuracy = Accuracy });
        AssertReached(Accuracy, TrueError.Of(u, problem.Solve(equation, new() { Accuracy = Accuracy / 6 })), u);
    }

    [Fact]
    public void StepsAndMeshAreRefinedTogether()
    {
        // u = sin(t) sin(πx) sin(πy), and the series is that of the last mesh.
        static double Mode(Position p) => double.SinPi(p.X) * double.SinPi(p.Y);
        double rate = Math.Sqrt(2) * Math.PI;
        var problem = new MeshProblem(Square).SourceInTime((p, t) => (Math.Cos(t) + (rate * Math.Sin(t))) * Mode(p));
        List<RefinementStep> progress = [];
        Snapshot last = null;
        var settings = new SolveSettings
        {
            Accuracy = 1e-2,
            OnRefinement = progress.Add,
            OnState = state => last = state,
        };
        MeshSolution u = problem.Solve(Power(0.5) with { Time = new(1) { Steps = 2 } }, settings);

        AssertReached(1e-2, TrueError.Of(u, p => Math.Sin(1) * Mode(p)), u);
        Assert.InRange(u.Steps, 16, 256);
        Assert.Equal((u.Mesh.VertexCount, u.Steps), (progress[^1].Vertices, progress[^1].Steps));
        Assert.Equal(u.Values, last.Values);
        Assert.Same(u.Mesh, last.Mesh);
    }

    [Fact]
    public void GroupsAndValuesAtVerticesFollowTheMesh()
    {
        // −(a u′)′ = x, with u(0) = 0, no flux at 1, and a = 1 and then 4.
        Mesh mesh = Grid.UnitSquare(2).Triangulate().WithRegion("right", c => c.X > 0.5);
        MeshSolution u = new MeshProblem(mesh.WithBoundaryPart("left", p => p.X == 0))
            .Diffusion(_ => 4, "right")
            .Dirichlet(_ => 0, "left")
            .SourceAtVertices([.. Shapes.Vertices(mesh).Select(p => p.X)])
            .Solve(Power(1), new() { Accuracy = 1e-3 });
        static double Soft(double x) => (x / 2) - (x * x * x / 6);
        AssertReached(1e-3, TrueError.Of(u, p => p.X < 0.5 ? Soft(p.X) : (Soft(p.X) + (3 * Soft(0.5))) / 4), u);
        Assert.Equal(["right", "left"], u.Mesh.Groups.Select(group => group.Name));
    }

    [Fact]
    public void AMeshWithNoUnknownIsRefinedUntilItHasSome()
    {
        MeshProblem problem = new MeshProblem(Grid.UnitSquare(1).Triangulate()).Source(_ => 1);
        MeshSolution u = problem.Solve(Power(0.5), new() { Accuracy = 1e-2 });
        AssertReached(1e-2, TrueError.Of(u, new BoxSolution(2, 0.5).At, points: 20_000), u);
    }

    [Theory]
    [InlineData(2, 0.25, 2000, null, "2000 vertices")]
    [InlineData(2, 0.25, 10, null, "10 vertices")]
    [InlineData(2, 0.25, null, 4_000_000L, "vertices that the memory allows")]
    [InlineData(1, 0.1, null, null, "double precision")]
    [InlineData(1, -0.4, null, null, "limit of")]
    public void OutOfReachItEndsWithTheBestResultAndAWarning(
        int dimension, double alpha, int? mostVertices, long? memory, string limit)
    {
        Mesh mesh = Shapes.Shaken(dimension, 7, seed: 1);
        var settings = new SolveSettings { Accuracy = 1e-7, MaxVertices = mostVertices };
        MeshSolution u = new MeshProblem(mesh)
            .Source(_ => 1)
            .Solve(Power(alpha), settings with { Solver = new() { MemoryLimit = memory } });

        ResultWarning missed = Assert.Single(u.Warnings, warning => warning.Cause == WarningCause.AccuracyMissed);
        Assert.Contains(limit, missed.Message, StringComparison.Ordinal);
        Assert.InRange(u.Mesh.VertexCount, 0, Math.Max(mostVertices ?? 100_000, mesh.VertexCount));
        if (alpha > 0)
        {
            double truth = TrueError.Of(u, new BoxSolution(dimension, alpha).At, points: 20_000);
            Assert.InRange(u.MeshError.Value, truth / 3, 3 * truth);
        }
    }

    [Theory]
    [InlineData(2, 5_000)]
    [InlineData(2, 7_000)]
    [InlineData(3, 9_000)]
    [InlineData(3, 14_000)]
    public void ALimitOfVerticesIsUsedUp(int dimension, int most)
    {
        MeshSolution u = new MeshProblem(Shapes.Shaken(dimension, 5, seed: 1))
            .Source(_ => 1)
            .Solve(Power(0.9), new SolveSettings { Accuracy = 1e-6, MaxVertices = most });

        Assert.InRange(u.Mesh.VertexCount, 0.7 * most, most);
    }

    private static FractionalEquation Power(double alpha) => new(AnyAlpha.Families, alpha);

    private static void AssertReached(double accuracy, double truth, MeshSolution u)
    {
        double estimate = u.MeshError.Value + (u.TimeError ?? 0);
        Assert.InRange(truth, 0, accuracy);
        Assert.InRange(estimate, truth / 3, Math.Min(3 * truth, accuracy));
        Assert.Empty(u.Warnings);
    }
}
