using MathNet.Numerics.LinearAlgebra;

namespace Bura.MathNet.Tests;

/// <summary>Every overload against a dense eigendecomposition, for linear elements on random intervals.</summary>
public class SolveTests
{
    private const int Size = 30;
    private const double Alpha = 0.37;

    private readonly Matrix<double> stiffness = Matrix<double>.Build.Sparse(Size, Size);
    private readonly Matrix<double> mass = Matrix<double>.Build.Sparse(Size, Size);
    private readonly Vector<double> f = Vector<double>.Build.Random(Size, seed: 1);

    public SolveTests()
    {
        var random = new Random(2);
        for (int cell = 0; cell <= Size; cell++)
        {
            double length = (0.2 + random.NextDouble()) / Size;
            int[] ends = [.. new[] { cell - 1, cell }.Where(end => end is >= 0 and < Size)];
            foreach ((int i, int j) in ends.SelectMany(i => ends.Select(j => (i, j))))
            {
                stiffness[i, j] += (i == j ? 1 : -1) / length;
                mass[i, j] += (i == j ? 2 : 1) * length / 6;
            }
        }
    }

    [Fact]
    public void AnEvolutionGivesAColumnForEachTime()
    {
        using ExactEvolution evolution = stiffness
            .ToEllipticOperator(mass)
            .EvolutionAt(AnyAlpha.Families, Alpha, [1, 2]);
        AssertClose(Function(t => Math.Exp(-2 * Math.Pow(t, Alpha))) * f, evolution.Evolve(f, source: null).Column(1));
        AssertClose(
            Function(t => (1 - Math.Exp(-Math.Pow(t, Alpha))) / Math.Pow(t, Alpha)) * f,
            evolution.EvolveLoad(null, mass * f).Column(0));
    }

    [Fact]
    public void TheManualsExampleIsWithinItsTolerance()
    {
        EllipticOperator a = stiffness.ToEllipticOperator(mass);
        using FractionalSolver solver = a.Fractional(AnyAlpha.Families, alpha: 0.37, tolerance: 1e-8);
        Vector<double> u = solver.Solve(f);

        Vector<double> exact = Function(t => Math.Pow(t, -Alpha)) * f;
        Assert.Equal(Math.Sqrt(exact * (mass * exact)), a.Norm(exact), 1e-14);
        AssertClose(exact, u);
    }

    [Fact]
    public void LoadsSparseVectorsAndColumnsAgree()
    {
        using FractionalSolver solver = stiffness
            .ToEllipticOperator(mass)
            .Fractional(AnyAlpha.Families, Alpha, reaction: 3);
        Matrix<double> inverse = Function(t => 1 / (Math.Pow(t, Alpha) + 3));
        AssertClose(inverse * f, solver.SolveLoad(mass * f));

        Vector<double> point = Vector<double>.Build.SparseOfIndexed(Size, [(4, 1.0)]),
            u = Vector<double>.Build.Sparse(Size);
        Assert.InRange(solver.Solve(point, u).ErrorBound, double.Epsilon, 1e-8);
        AssertClose(inverse.Column(4), u);
        solver.SolveLoad(mass.Column(7), u);
        AssertClose(inverse.Column(7), u);

        foreach (
            Matrix<double> all in new[]
            {
                solver.SolveMany(Matrix<double>.Build.DenseIdentity(Size)),
                solver.SolveManyLoads(mass),
            })
        {
            Assert.All(Enumerable.Range(0, Size), column => AssertClose(inverse.Column(column), all.Column(column)));
        }
    }

    [Fact]
    public void StepsFollowImplicitEuler()
    {
        const double Step = 0.25;
        using TimeStepper stepper = stiffness
            .ToEllipticOperator(mass)
            .Evolution(AnyAlpha.Families, Alpha, Step, tolerance: 1e-10);
        Matrix<double> resolvent = Function(t => 1 / (1 + (Step * Math.Pow(t, Alpha))));
        Vector<double> state = Vector<double>.Build.Sparse(Size);
        stepper.Step(state, f);
        stepper.Step(state);
        stepper.Step(state, time => time * f);
        stepper.StepLoad(state, time => mass * (time * f));

        double[] sourceFactors = [1, 0, 3 * Step, 4 * Step];
        AssertClose(sourceFactors.Aggregate(0 * f, (u, factor) => resolvent * (u + (Step * factor * f))), state);
        Assert.Contains(
            "has 2 values",
            Assert.Throws<InvalidInputException>(() => stepper.Step(state, _ => f.SubVector(0, 2))).Message);
    }

    [Fact]
    public void DenseVectorsAreUsedInPlace()
    {
        using FractionalSolver solver = stiffness
            .ToEllipticOperator(mass, new() { Threads = 1 })
            .Fractional(Q000.D8.A50.K6.Approximation);
        Vector<double> u = solver.Solve(f);
        long before = GC.GetAllocatedBytesForCurrentThread();
        solver.Solve(f, u);
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());

        Assert.Contains("overlap", Assert.Throws<InvalidInputException>(() => solver.Solve(u, u)).Message);
        Assert.Contains(
            "as a column",
            Assert.Throws<InvalidInputException>(() => solver.SolveMany(Matrix<double>.Build.Dense(2, Size))).Message);
    }

    // g(M⁻¹S) = L⁻ᵀ g(L⁻¹ S L⁻ᵀ) Lᵀ, for M = L Lᵀ.
    private Matrix<double> Function(Func<double, double> g)
    {
        Matrix<double> factor = Matrix<double>.Build.DenseOfMatrix(mass).Cholesky().Factor, inverse = factor.Inverse();
        var eigen = (inverse * stiffness * inverse.Transpose()).Evd(Symmetricity.Symmetric);
        Matrix<double> values = Matrix<double>.Build.DiagonalOfDiagonalVector(eigen.D.Diagonal().Map(g));
        return inverse.Transpose() * eigen.EigenVectors * values * eigen.EigenVectors.Transpose() * factor.Transpose();
    }

    private void AssertClose(Vector<double> exact, Vector<double> computed)
    {
        Vector<double> error = exact - computed;
        Assert.InRange(Math.Sqrt(error * (mass * error) / (exact * (mass * exact))), 0, 1e-8);
    }
}
