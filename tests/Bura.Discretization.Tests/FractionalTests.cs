namespace Bura.Discretization.Tests;

/// <summary>The schemes under the fractional solver.</summary>
public class FractionalTests
{
    public static IEnumerable<object[]> Cases =>
        from scheme in Enum.GetValues<Scheme>()
        from dimension in new[] { 1, 2, 3 }
        select new object[] { scheme, dimension };

    [Theory]
    [MemberData(nameof(Cases))]
    public void FractionalSolutionsConvergeAtSecondOrder(Scheme scheme, int dimension)
    {
        // Two eigenfunctions of −Δ + 3 in the unit box, with eigenvalues d π² + 3 and (d + 3) π² + 3.
        const double Alpha = 0.4, Absorption = 3;
        foreach (bool neumann in new[] { false, true })
        {
            double Mode(Position p, int m) =>
                Schemes
                    .Coordinates(p, dimension)
                    .Select((x, axis) => Math.PI * x * (axis == 0 ? m : 1))
                    .Aggregate(1.0, (product, angle) => product * (neumann ? Math.Cos(angle) : Math.Sin(angle)));
            double Power(int m) => Math.Pow((Math.PI * Math.PI * (dimension - 1 + (m * m))) + Absorption, Alpha);
            double Error(int cells)
            {
                DiscreteOperator problem = scheme.Assemble(
                    Schemes.UnitBox(dimension, cells),
                    c: _ => Absorption,
                    boundary: neumann ? Boundary.Neumann : Boundary.Dirichlet);
                using FractionalSolver solver = new EllipticOperator(problem.Stiffness, problem.Mass).Fractional(
                    AnyAlpha.Families, Alpha, tolerance: 1e-7);
                var u = new double[problem.Size];
                solver.SolveLoad(problem.Load(p => (Power(1) * Mode(p, 1)) + (Power(2) * Mode(p, 2))), u);
                return problem.Distance(u, p => Mode(p, 1) + Mode(p, 2));
            }

            int coarse = new[] { 32, 16, 8 }[dimension - 1];
            Assert.InRange(Math.Log2(Error(coarse) / Error(2 * coarse)), 1.8, 2.2);
        }
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void OnlyTheConsistentMassLetsAPointSourceGoNegative(Scheme scheme, int dimension)
    {
        DiscreteOperator problem = scheme.Assemble(
            Schemes.UnitBox(dimension, 8), p => p.X < 0.5 ? 1 : 100, p => 50 * p.X, Boundary.Mixed(p => p.X == 0));
        var a = new EllipticOperator(problem.Stiffness, problem.Mass, new() { Method = SolverMethod.Direct });
        using FractionalSolver steady = a.Fractional(AnyAlpha.Families, 0.1),
            reacting = a.Fractional(Q000.D8.A75.K6.Approximation, reaction: 1e4);
        using TimeStepper stepper = a.Evolution(AnyAlpha.Families, 0.9, stepLength: 1e-5);
        double least = 0;
        for (int source = 0; source < problem.Size; source += 1 + (problem.Size / 20))
        {
            double[] f = new double[problem.Size], u = new double[problem.Size], v = new double[problem.Size];
            f[source] = 1;
            steady.Solve(f, u);
            reacting.Solve(f, v);
            stepper.Step(f);
            least = u.Concat(v).Concat(f).Append(least).Min();
        }

        Assert.Equal(scheme == Scheme.Consistent, least < 0);
    }

    [Theory]
    [InlineData(Scheme.Differences)]
    [InlineData(Scheme.Consistent)]
    public void PureNeumannIsSolvedWithItsNullSpace(Scheme scheme)
    {
        DiscreteOperator problem = scheme.Assemble(Grid.UnitSquare(32), boundary: Boundary.Neumann, irregular: true);
        using FractionalSolver solver = new EllipticOperator(
            problem.Stiffness,
            problem.Mass,
            new() { NullSpace = NullSpace.Constant }).Fractional(AnyAlpha.Families, 0.5);
        var u = new double[problem.Size];
        solver.Solve(problem.Sample(p => Math.PI * Math.Cos(Math.PI * p.X)), u);
        Assert.InRange(problem.Distance(u, p => Math.Cos(Math.PI * p.X)), 0, 1e-3);
    }
}
