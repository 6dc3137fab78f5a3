namespace Bura.Discretization.Tests;

/// <summary>Whatever a solver has to say reaches the caller of a solve on a mesh.</summary>
public class WarningTests
{
    private static readonly Mesh Square = Grid.UnitSquare(12).Triangulate();

    private static readonly SolverOptions Estimating =
        new() { Method = SolverMethod.Multigrid, SkipsCheapProof = true };

    [Fact]
    public void AMeanThatWasRemovedIsReported()
    {
        DiscreteProblem problem = new MeshProblem(Square).Neumann(_ => 0).Source(p => 100 + p.X).Assemble();
        MeshSolution u = problem.Solve(AnyAlpha.Families, 0.5);
        Assert.Equal(WarningCause.MeanRemoved, Assert.Single(u.Warnings).Cause);
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(1, 1)]
    public void OnlyANetFluxIsAMean(double net, int warnings)
    {
        var problem = new MeshProblem(Shapes.Shaken(2, 9, seed: 1)).Neumann(p => net + p.X - 0.5);
        Assert.Equal(warnings, problem.Assemble().Solve(AnyAlpha.Families, 0.5).Warnings.Count);
    }

    [Fact]
    public void AnEstimatedSpectrumIsReportedByTheSolveAndByTheLift()
    {
        DiscreteProblem problem = new MeshProblem(Shapes.Shaken(3, 5, seed: 1)).Neumann(p => p.X - 0.5).Assemble();
        MeshSolution u = problem.Solve(AnyAlpha.Families, 0.5, reaction: 1, options: Estimating);
        Lifting lifting = problem.Lift(problem.Operator.ToEllipticOperator(Estimating), AnyAlpha.Families);
        Assert.Equal(WarningCause.EstimatedSpectrum, Assert.Single(u.Warnings).Cause);
        Assert.Equal(WarningCause.EstimatedSpectrum, Assert.Single(lifting.Warnings).Cause);
    }

    [Fact]
    public void FactorsThatTakeTurnsAreReported()
    {
        var cramped = new SolverOptions { Method = SolverMethod.Direct, MemoryLimit = 60_000 };
        DiscreteProblem problem = new MeshProblem(Square).Source(_ => 1).Assemble();
        MeshSolution u = problem.Solve(AnyAlpha.Families, 0.5, options: cramped);
        Assert.Equal(WarningCause.FactorsTakeTurns, Assert.Single(u.Warnings).Cause);
    }

    // The lowest mode lies in the sheet, where the cycle is weak.
    [Theory]
    [InlineData(0.002)]
    [InlineData(0.0005)]
    public void TheLowestModeOfAThinPartIsNotMissed(double thickness)
    {
        Mesh block = Shapes.Shaken(3, 8, seed: 1);
        Mesh sheet = Shapes.Moved(Shapes.Shaken(3, 4, seed: 2), 3, p => new(1.1 + (3 * p.X), p.Y, thickness * p.Z));
        DiscreteOperator both = new MeshProblem(Shapes.Join(block, sheet)).Neumann(_ => 0).Assemble().Operator;
        DiscreteOperator alone = new MeshProblem(sheet).Neumann(_ => 0).Assemble().Operator;
        double lowest = Shapes.Eigenvalues(Shapes.Dense(alone.Stiffness), Shapes.Dense(alone.Mass))[1];
        Assert.InRange(both.ToEllipticOperator(Estimating).Spectrum.Low, lowest / 3, lowest);
    }
}
