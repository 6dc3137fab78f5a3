namespace Bura.Discretization.Tests;

/// <summary>
/// The plain equation, with a manufactured solution and a solver that shares nothing with the library's.
/// </summary>
public class ConvergenceTests
{
    public static IEnumerable<object[]> Cases =>
        from scheme in Enum.GetValues<Scheme>()
        from dimension in new[] { 1, 2, 3 }
        from boundary in new[] { "dirichlet", "neumann", "mixed" }
        select new object[] { scheme, dimension, boundary };

    [Fact]
    public void ElementsOnAnIrregularSquareConvergeAtSecondOrder() =>
        VariableCoefficientsConvergeAtSecondOrder(Scheme.Consistent, dimension: 2, "mixed");

    [ExhaustiveTheory]
    [MemberData(nameof(Cases))]
    public void VariableCoefficientsConvergeAtSecondOrder(Scheme scheme, int dimension, string condition)
    {
        // u is a product of sin(k x + phase), and a = exp(x + y/2 + z/3).
        (double k, double phase, Boundary boundary) = condition switch
        {
            "dirichlet" => (Math.PI, 0.0, Boundary.Dirichlet),
            "neumann" => (Math.PI, Math.PI / 2, Boundary.Neumann),
            _ => (Math.PI / 2, 0.0, Boundary.Mixed(p => Schemes.Coordinates(p, dimension).Contains(0))),
        };
        double U(Position p, int derivative = -1) =>
            Schemes
                .Coordinates(p, dimension)
                .Select((x, axis) => axis == derivative ? k * Math.Cos((k * x) + phase) : Math.Sin((k * x) + phase))
                .Aggregate((s, t) => s * t);
        double A(Position p) => Math.Exp(p.X + (p.Y / 2) + (p.Z / 3));
        double C(Position p) => 5 + (10 * p.X * p.X) + p.Y;
        double F(Position p) =>
            (((dimension * k * k * A(p)) + C(p)) * U(p))
            - (A(p) * Enumerable.Range(0, dimension).Sum(axis => U(p, axis) / (axis + 1)));

        double Error(int cells)
        {
            DiscreteOperator problem = scheme.Assemble(
                Schemes.UnitBox(dimension, cells), A, C, boundary, irregular: true);
            return problem.Distance(ConjugateGradients(problem.Stiffness, problem.Load(F)), p => U(p));
        }

        int coarse = new[] { 128, 16, 8 }[dimension - 1];
        Assert.InRange(Math.Log2(Error(coarse) / Error(2 * coarse)), 1.8, 2.2);
    }

    [Theory]
    [InlineData(Scheme.Differences)]
    [InlineData(Scheme.Consistent)]
    public void AJumpAtAVertexIsExactInOneDimension(Scheme scheme)
    {
        // A unit flux enters at x = 1, so u' = 1/a.
        DiscreteOperator problem = scheme.Assemble(
            Grid.UnitInterval(8), p => p.X < 0.5 ? 1 : 100, boundary: Boundary.Mixed(p => p.X == 0));
        double[] load = problem.Sample(p => p.X < 1 ? 0 : scheme == Scheme.Differences ? 8 : 1);
        Assert.InRange(
            problem.Distance(
                ConjugateGradients(problem.Stiffness, load), p => Math.Min(p.X, 0.5) + (Math.Max(p.X - 0.5, 0) / 100)),
            0,
            1e-10);
    }

    private static double[] ConjugateGradients(SymmetricMatrix matrix, double[] load)
    {
        double[] x = new double[load.Length],
            residual = [.. load],
            direction = [.. load],
            product = new double[load.Length];
        double square = Dot(load, load), goal = 1e-24 * square;
        for (int iteration = 0; square > goal; iteration++)
        {
            Assert.True(iteration < 10_000, "The matrix is not positive definite.");
            matrix.Multiply(direction, product);
            double step = square / Dot(direction, product), before = square;
            for (int i = 0; i < x.Length; i++)
            {
                x[i] += step * direction[i];
                residual[i] -= step * product[i];
            }

            square = Dot(residual, residual);
            direction = [.. residual.Zip(direction, (r, d) => r + (square / before * d))];
        }

        return x;
    }

    private static double Dot(double[] x, double[] y) => x.Zip(y, (s, t) => s * t).Sum();
}
