using MathNet.Numerics.LinearAlgebra;
using static System.Math;

namespace Bura.Discretization.Tests;

public class BoundaryDataTests
{
    private const double Alpha = 0.6, Reaction = 3;

    [Fact]
    public void TheRobinRodIsExactAtItsVertices()
    {
        Mesh rod = Grid.UnitInterval(10).Triangulate();
        var problem = new MeshProblem(rod).Source(_ => 3).Robin(_ => 1).Neumann(_ => 1).Assemble();
        double[] u = problem.Solve(AnyAlpha.Families, alpha: 1, tolerance: 1e-11).Values;
        Assert.All(
            Shapes.Vertices(rod).Zip(u),
            at => Assert.Equal(2.5 + (1.5 * at.First.X * (1 - at.First.X)), at.Second, 1e-10));
    }

    // u = v + w, with v harmonic and w an eigenfunction of the operator with zero data.
    [Theory]
    [InlineData("dirichlet", MassMatrix.Consistent)]
    [InlineData("neumann", MassMatrix.Consistent)]
    [InlineData("robin", MassMatrix.Consistent)]
    [InlineData("robin", MassMatrix.Lumped)]
    public void EachConditionConvergesAtSecondOrder(string condition, MassMatrix mass)
    {
        // With ∂w/∂n + r w = 0 at x = 1, sin(kx) needs r = −k cot k.
        double k = condition switch { "dirichlet" => PI, "neumann" => PI / 2, _ => 2 }, r = -k / Tan(k);
        double V(Position p) => Exp(p.X) * Sin(p.Y + 1);
        double W(Position p) => Sin(k * p.X) * Sin(PI * p.Y);
        AssertSecondOrder(cells =>
        {
            Mesh mesh = Grid.UnitSquare(cells).Triangulate().WithBoundaryPart("right", p => p.X == 1);
            var problem = new MeshProblem(mesh)
                .Dirichlet(V)
                .Source(p => (Pow((k * k) + (PI * PI), Alpha) * W(p)) + (Reaction * (V(p) + W(p))));
            _ = condition switch
            {
                "neumann" => problem.Neumann(V, "right"),
                "robin" => problem.Robin(_ => r, "right").Neumann(p => (1 + r) * V(p), "right"),
                _ => problem,
            };
            return Error(mesh, problem.Assemble(mass).Solve(AnyAlpha.Families, Alpha, Reaction), p => V(p) + W(p));
        });
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public void ATensorConvergesAtSecondOrder(int dimension)
    {
        // For u = exp(k·x), the flux's divergence is (k·a k) u.
        var a = new DiffusionTensor(XX: 3, YY: 1, ZZ: 2, XY: 1, XZ: -0.5, YZ: 0.25);
        double square = dimension == 2 ? 3 + 4 + 4 : 3 + 4 + 2 + 4 + 1 - 1;
        double U(Position p) => Exp(p.X + (2 * p.Y) - p.Z);
        AssertSecondOrder(cells =>
        {
            Mesh mesh = Schemes.UnitBox(dimension, dimension == 2 ? cells : cells / 2).Triangulate();
            var problem = new MeshProblem(mesh).AnisotropicDiffusion(_ => a).Dirichlet(U).Source(p => -square * U(p));
            return Error(mesh, problem.Assemble().Solve(AnyAlpha.Families, alpha: 1), U);
        });
    }

    [Fact]
    public void TheSphereConvergesAtSecondOrderAndFindsItsNullSpace()
    {
        // z and xy are harmonics of degrees 1 and 2. The constant in the source is in the null space.
        double U(Position p) => (p.Z / Pow(2, Alpha)) + (p.X * p.Y / Pow(6, Alpha));
        AssertSecondOrder(cells =>
        {
            Mesh sphere = Shapes.Sphere(int.Log2(cells));
            var problem = new MeshProblem(sphere).Source(p => 5 + p.Z + (p.X * p.Y));
            return Error(sphere, problem.Assemble().Solve(AnyAlpha.Families, Alpha), U);
        });
    }

    [Fact]
    public void TheSpheresEigenvaluesApproachTheirLimitsAtSecondOrder()
    {
        double[] Errors(int levels)
        {
            DiscreteOperator sphere = FiniteElements.Assemble(Shapes.Sphere(levels));
            double[] values = Shapes.Eigenvalues(Shapes.Dense(sphere.Stiffness), Shapes.Dense(sphere.Mass));
            Assert.Equal(0, values[0], 1e-11);
            return
            [
                .. Enumerable.Range(1, 3).Select(l => values[(l * l)..((l + 1) * (l + 1))].Average() - (l * (l + 1))),
            ];
        }

        Assert.All(Errors(2).Zip(Errors(3), (coarse, fine) => coarse / fine), ratio => Assert.InRange(ratio, 3.6, 4.4));
    }

    [Fact]
    public void AnOpenSurfaceIsFixedAtItsRim() => AssertSecondOrder(cells =>
    {
        Mesh dome = Shapes.Sphere(int.Log2(cells), keep: p => p[2] >= 0);
        var solution = new MeshProblem(dome).Source(p => p.Z).Assemble().Solve(AnyAlpha.Families, Alpha);
        return Error(dome, solution, p => p.Z / Pow(2, Alpha));
    });

    [Fact]
    public void ANetworkObeysKirchhoffsLaw()
    {
        // Three arms of lengths 1, 2 and 5 meet at vertex 0. Their ends are held at 0, 2 and 3.
        var star = new Mesh(1, 3, [0, 0, 0, 1, 0, 0, 0, 2, 0, 0, 4, 3], [0, 1, 2, 0, 0, 3]);
        var problem = new MeshProblem(star).Dirichlet(p => p.Z > 0 ? 3 : p.Y).Assemble();
        Assert.Equal((1 + 0.6) / (1 + 0.5 + 0.2), problem.Solve(AnyAlpha.Families, Alpha).Values[0], 1e-12);
    }

    [Fact]
    public void ARegionOverrulesTheDefaultInAnyOrder()
    {
        Mesh bar = Grid.UnitCube(4).Triangulate()
            .WithRegion("steel", p => p.X < 0.5)
            .WithBoundaryPart("ends", p => p.X is 0 or 1);
        var problem = new MeshProblem(bar).Diffusion(_ => 40, "steel").Diffusion(_ => 2).Dirichlet(p => p.X, "ends");
        double[] u = problem.Assemble().Solve(AnyAlpha.Families, Alpha, tolerance: 1e-11).Values;
        Assert.All(
            Shapes.Vertices(bar).Zip(u).Where(at => at.First.X == 0.5), at => Assert.Equal(2.0 / 42, at.Second, 1e-10));
    }

    [Fact]
    public void ANetFluxFillsAnInsulatedBody()
    {
        // −u″ + u = 0 with u′(0) = 0 and u′(1) = 1.
        AssertSecondOrder(cells =>
        {
            Mesh rod = Grid.UnitInterval(cells).Triangulate();
            var solution = new MeshProblem(rod).Neumann(p => p.X).Assemble().Solve(AnyAlpha.Families, 1, reaction: 1);
            return Error(rod, solution, p => Cosh(p.X) / Sinh(1));
        });
    }

    [Fact]
    public void StepsWithBoundaryDataConvergeAtSecondOrder()
    {
        double V(Position p) => 1 + p.X;
        double W(Position p, double t) => Cos(t) * Sin(PI * p.X);
        double Source(Position p, double t) =>
            (-Sin(t) * Sin(PI * p.X)) + (Pow(PI, 2 * Alpha) * W(p, t)) + (Reaction * (V(p) + W(p, t)));
        AssertSecondOrder(steps =>
        {
            Mesh rod = Grid.UnitInterval(steps).Triangulate();
            DiscreteProblem problem = new MeshProblem(rod).Dirichlet(V).SourceInTime(Source).Assemble();
            EllipticOperator a = problem.Operator.ToEllipticOperator();
            Lifting lifting = problem.Lift(a, AnyAlpha.Families, Reaction);
            using var stepper = a.Evolution(AnyAlpha.Families, Alpha, 1.0 / steps, TimeScheme.SecondOrder, Reaction);
            double[] w = lifting.FromVertexValues([.. Shapes.Vertices(rod).Select(p => V(p) + W(p, 0))]);
            while (stepper.Steps < steps)
            {
                stepper.StepLoad(w, lifting.GetLoad);
            }

            return Shapes.Vertices(rod).Zip(lifting.ToVertexValues(w), (p, u) => Abs(V(p) + W(p, 1) - u)).Max();
        });
    }

    [Theory]
    [InlineData(0, 1e-4)]
    [InlineData(1e4, 1e-4)]
    [InlineData(50, 1e-9)]
    public void TheBoundHoldsAgainstDenseAlgebra(double reaction, double tolerance)
    {
        Mesh mesh = Shapes.Shaken(2, 9, seed: 1);
        double[] f = Measure.Noise(mesh.VertexCount, seed: 2);
        DiscreteProblem problem = new MeshProblem(mesh)
            .Dirichlet(p => 2 + p.X * p.Y * p.Y)
            .SourceAtVertices(f)
            .Assemble();
        MeshSolution solution = problem.Solve(AnyAlpha.Families, Alpha, reaction, tolerance);

        DiscreteOperator whole = FiniteElements.Assemble(mesh, boundary: Boundary.Neumann), inner = problem.Operator;
        Matrix<double> s = Shapes.Dense(inner.Stiffness),
            m = Shapes.Dense(inner.Mass),
            wholeMass = Shapes.Dense(whole.Mass);
        Vector<double> Inner(Vector<double> x) => CreateVector.Dense(inner.FromVertexValues(x.ToArray()));
        Vector<double> Outer(Vector<double> x) => CreateVector.Dense(inner.ToVertexValues(x.ToArray()));
        var g = CreateVector.Dense(whole.Sample(p => 2 + p.X * p.Y * p.Y));
        var v = g - Outer(s.Solve(Inner(Shapes.Dense(whole.Stiffness) * g)));
        var nodal = m.Solve(Inner(wholeMass * (CreateVector.Dense(f) - (reaction * v))));
        var u = v + Outer(Shapes.Function(s, m, x => 1 / (Pow(x, Alpha) + reaction)) * nodal);

        double error = whole.Norm((u - CreateVector.Dense(solution.Values)).ToArray()) / whole.Norm(u.ToArray());
        Assert.InRange(solution.ErrorBound, error, tolerance);
    }

    [Fact]
    public void MistakesNameTheirCure()
    {
        Mesh mesh = Grid.UnitSquare(2)
            .Triangulate()
            .WithRegion("steel", _ => true)
            .WithBoundaryPart("inlet", p => p.X == 0);
        Refused(
            "no boundary part 'inlett'. Its boundary parts: inlet. Its other groups: steel.",
            p => p.Dirichlet(_ => 1, "inlett"));
        Refused("no region 'inlet'. Its regions: steel.", p => p.Diffusion(_ => 1, "inlet"));
        Refused("inlet has both", p => p.Dirichlet(_ => 1, "inlet").Robin(_ => 1, "inlet"));
        Refused("Robin coefficient is -1", p => p.Robin(_ => -1));
        Refused("positive definite in 2D", p => p.AnisotropicDiffusion(_ => new(1, 1, XY: 2)));
        Refused("boundary data is NaN", p => p.Dirichlet(_ => double.NaN));
        Assert.Contains(
            "repeats cell 0",
            Assert.Throws<InvalidInputException>(() => new Mesh(1, 2, [0, 0, 1, 1], [0, 1, 1, 0])).Message);

        void Refused(string expected, Func<MeshProblem, MeshProblem> describe) =>
            Assert.Contains(
                expected, Assert.Throws<InvalidInputException>(() => describe(new(mesh)).Assemble()).Message);
    }

    private static double Error(Mesh mesh, MeshSolution solution, Func<Position, double> exact)
    {
        DiscreteOperator whole = FiniteElements.Assemble(mesh, boundary: Boundary.Neumann);
        return whole.Norm(
            whole.FromVertexValues([.. Shapes.Vertices(mesh).Zip(solution.Values, (p, u) => exact(p) - u)]));
    }

    private static void AssertSecondOrder(Func<int, double> error) =>
        Assert.InRange(Log2(error(16) / error(32)), 1.9, 2.1);
}
