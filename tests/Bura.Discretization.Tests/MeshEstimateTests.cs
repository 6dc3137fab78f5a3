namespace Bura.Discretization.Tests;

/// <summary>The estimate of the mesh's error is within a factor of 3 of the truth.</summary>
public class MeshEstimateTests
{
    private const int Points = 8000;

    private static readonly Dictionary<string, Func<int, MeshProblem>> Problems = new()
    {
        ["corner"] = n => new MeshProblem(Grid.UnitSquare(n).Triangulate(c => c.X < 0.5 || c.Y < 0.5)).Source(_ => 1),
        ["half fixed"] = n => new MeshProblem(Even(n).WithBoundaryPart("held", p => p.Y == 0 && p.X <= 0.5))
            .Dirichlet(p => p.X * p.X, "held")
            .Source(_ => 1),
        ["region"] = n => new MeshProblem(Even(n).WithRegion("core", c => c.X > 0.5 && c.Y > 0.25))
            .Diffusion(_ => 1000, "core")
            .Source(_ => 1),
        ["jump inside cells"] = n => Shaken(n).Diffusion(p => p.X + (0.3 * p.Y) < 0.6 ? 30 : 1).Source(_ => 1),
        ["disc"] = n => Shaken(n).Source(p => double.Hypot(p.X - 0.4, p.Y - 0.5) < 0.2 ? 1 : 0),
        ["Robin"] = n => Shaken(n).Robin(_ => 5).Neumann(p => p.X).Source(p => p.Y),
        ["firm Robin"] = n => Shaken(n).Robin(_ => 1e5).Neumann(p => 1e5 * p.X * p.X).Source(_ => 1),
        ["insulated"] = n => Shaken(n).Neumann(p => p.X - 0.5).Source(p => p.Y - 0.5),
        ["tensor"] = n => Shaken(n).AnisotropicDiffusion(_ => new(1, 0.1, XY: 0.25)).Source(_ => 1),
        ["absorption"] = n => Shaken(n).Absorption(_ => 100).Dirichlet(_ => 1).Source(_ => 1),
        ["strip"] = n => new MeshProblem(Shapes.Moved(Even(n), 2, p => p with { X = 15 * p.X })).Source(_ => 1),
        ["surface"] = n =>
            new MeshProblem(Shapes.Moved(Even(n), 3, p => p with { Z = Math.Abs(p.X - 0.5) })).Source(p => 1 + p.Z),
    };

    public static TheoryData<string> Names => [.. Problems.Keys];

    public static TheoryData<int, double, MassMatrix> Boxes => new()
    {
        { 1, 0.1, MassMatrix.Consistent }, { 1, 0.5, MassMatrix.Lumped }, { 1, 1.5, MassMatrix.Consistent },
        { 2, 0.1, MassMatrix.Lumped }, { 2, 0.25, MassMatrix.Consistent }, { 2, 0.75, MassMatrix.Consistent },
        { 3, 0.25, MassMatrix.Consistent }, { 3, 0.5, MassMatrix.Lumped }, { 3, 1, MassMatrix.Consistent },
    };

    [Theory]
    [MemberData(nameof(Boxes))]
    public void OnABoxAgainstExactSolutions(int dimension, double alpha, MassMatrix mass)
    {
        Mesh mesh = Shapes.Shaken(dimension, dimension == 3 ? 8 : 24, seed: 1);
        var settings = new SolveSettings { Mass = mass };
        MeshSolution layered = new MeshProblem(mesh).Source(_ => 1).Solve(Power(alpha), settings);
        AssertClose(TrueError.Of(layered, new BoxSolution(dimension, alpha).At, Points), layered);

        double Mode(Position p) => new[] { p.X, p.Y, p.Z }[..dimension].Aggregate(1.0, (s, x) => s * double.SinPi(x));
        MeshSolution smooth = new MeshProblem(mesh).Source(Mode).Solve(Power(alpha), settings);
        AssertClose(TrueError.Of(smooth, p => Mode(p) * Math.Pow(dimension * Math.PI * Math.PI, -alpha)), smooth);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void WithEveryKindOfDataAgainstAFinerSolution(string name)
    {
        AssertCloseToFiner(Problems[name], Power(0.4));
        AssertCloseToFiner(Problems[name], Power(1));
    }

    [Theory]
    [InlineData("reaction")]
    [InlineData("two powers")]
    [InlineData("rough start")]
    [InlineData("Caputo")]
    public void WithEveryKindOfEquation(string kind) =>
        AssertCloseToFiner(
            n =>
                kind == "rough start"
                    ? new MeshProblem(Even(n)).Initial(p => p.X < 0.5 ? 1 : 0)
                    : Shaken(n).Source(_ => 1),
            kind switch
            {
                "reaction" => Power(0.5) with { Reaction = 100 },
                "two powers" => Power(0.5) with { Plus = new(0.01, 1) },
                "rough start" => Power(0.5) with { Time = new(0.1) },
                _ => Power(0.5) with { Time = new(0.1) { Order = 0.5 } },
            });

    // The mesh's eigenvalue is a little too large, and that error grows with the time.
    [Theory]
    [InlineData(null)]
    [InlineData(400)]
    public void ALongDecayIsNotHiddenByASmoothState(int? steps)
    {
        static double Mode(Position p) => double.SinPi(p.X) * double.SinPi(p.Y);
        var time = new TimeInterval(0.5) { Steps = steps, Scheme = TimeScheme.SecondOrder };
        MeshSolution u = Shaken(16).Initial(Mode).Solve(Power(1) with { Time = time }, new() { Tolerance = 1e-4 });
        AssertClose(TrueError.Of(u, p => Math.Exp(-Math.PI * Math.PI) * Mode(p)), u);
    }

    [Fact]
    public void WhatTheRuleMissesOfANarrowSourceStaysInTheMean() => AssertCloseToFiner(
        _ => Shaken(8).Neumann(_ => 0).Source(p => Math.Exp(-400 * Math.Pow(double.Hypot(p.X - 0.4, p.Y - 0.53), 2))),
        Power(1) with { Reaction = 1 });

    [Fact]
    public void TheCellsShareTheEstimateInTheirOwnOrder()
    {
        Mesh mesh = Shapes.Shaken(2, 12, seed: 1).WithBoundaryPart("left", p => p.X == 0);
        MeshSolution u = new MeshProblem(mesh).Dirichlet(_ => 0, "left").Source(_ => 1).Solve(Power(0.2));
        double[] cells = u.GetCellErrors();
        Assert.Equal(u.MeshError.Value, Math.Sqrt(cells.Sum(error => error * error)), 1e-12);
        Assert.Contains(mesh.GetCell(Array.IndexOf(cells, cells.Max())).ToArray(), v => mesh.GetVertex(v).X == 0);
    }

    [Theory]
    [InlineData(1e-6, 1e-120)]
    [InlineData(1e5, 1e120)]
    public void UnitsDoNotMatter(double size, double source)
    {
        Mesh mesh = Shapes.Shaken(2, 8, seed: 1);
        double plain = new MeshProblem(mesh).Source(_ => 1).Solve(Power(0.6)).MeshError.Value;
        var scaled = new MeshProblem(Shapes.Moved(mesh, 2, p => p.Times(size))).Source(_ => source);
        Assert.Equal(plain, scaled.Solve(Power(0.6)).MeshError.Value, 1e-3 * plain);
    }

    [Fact]
    public void AnExactSolutionHasNoError()
    {
        Assert.InRange(Shaken(6).Dirichlet(p => p.X - p.Y).Solve(Power(0.3)).MeshError.Value, 0, 1e-7);
        Assert.Equal(0, Shaken(6).Solve(Power(0.3)).MeshError);
    }

    [Fact]
    public void ItSaysWhereItCannotBeTrusted()
    {
        MeshSolution coarse = Shaken(3).Source(_ => 1).Solve(Power(0.1));
        Assert.Equal(WarningCause.DoubtfulEstimate, Assert.Single(coarse.Warnings).Cause);

        Mesh even = Even(8);
        var pinned = new Mesh(even, [new MeshGroup("point", null, 0, [40])], even.Rim);
        MeshSolution u = new MeshProblem(pinned).Dirichlet(_ => 0, "point").Source(_ => 1).Solve(Power(1));
        AssertDoubt("fixed at a point", u);

        MeshProblem chequered = new MeshProblem(even).Diffusion(p => (p.X - 0.5) * (p.Y - 0.5) > 0 ? 100 : 1);
        AssertDoubt("touch at (0.5, 0.5, 0)", chequered.Dirichlet(p => p.X + p.Y).Solve(Power(1)));

        Mesh stretched = Shapes.Moved(Shapes.Shaken(2, 32, seed: 1), 2, p => p with { X = 30 * p.X });
        AssertDoubt("nearly straight angles", new MeshProblem(stretched).Source(_ => 1).Solve(Power(1)));

        static void AssertDoubt(string cause, MeshSolution u) =>
            Assert.Contains(cause, Assert.Single(u.Warnings).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void ItCanBeTurnedOffAndChangesNoValue()
    {
        MeshProblem problem = Shaken(8).Source(_ => 1);
        FractionalEquation equation = Power(0.5) with { Time = new(1) { Steps = 4 } };
        MeshSolution without = problem.Solve(equation, new() { EstimatesErrors = false });
        Assert.Equal((null, null, null), (without.MeshError, without.TimeError, without.GetCellErrors()));
        Assert.Equal(problem.Solve(equation).Values, without.Values);
        Assert.NotNull(problem.Assemble().Solve(AnyAlpha.Families, 0.5).MeshError);
    }

    private static FractionalEquation Power(double alpha) => new(AnyAlpha.Families, alpha);

    private static Mesh Even(int cells) => Grid.UnitSquare(cells).Triangulate();

    private static MeshProblem Shaken(int cells) => new(Shapes.Shaken(2, cells, seed: 1));

    private static void AssertCloseToFiner(Func<int, MeshProblem> problem, FractionalEquation equation)
    {
        MeshSolution u = problem(16).Solve(equation);
        MeshSolution finer = problem(8).Solve(equation, new() { Accuracy = u.MeshError / 5 });
        AssertClose(TrueError.Of(u, finer, Points), u);
        Assert.DoesNotContain(finer.Warnings, warning => warning.Cause == WarningCause.DoubtfulEstimate);
    }

    private static void AssertClose(double truth, MeshSolution u) =>
        Assert.InRange(u.MeshError.Value, truth / 3, 3 * truth);
}
