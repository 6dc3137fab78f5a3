namespace Bura.Discretization.Tests;

/// <summary>The estimate of the steps' error is within a factor of 3 of their distance from the exact state.</summary>
public class StepEstimateTests
{
    private static readonly DiscreteOperator Rod = FiniteDifferences.Assemble(Grid.UnitInterval(40));

    private static readonly OperatorProblem Problem =
        new OperatorProblem(Rod.Stiffness).Source(Rod.Sample(p => p.X)).Initial(Rod.Sample(p => p.X < 0.5 ? 1 : 0));

    [Theory]
    [InlineData(TimeScheme.ImplicitEuler, 1, 1)]
    [InlineData(TimeScheme.ImplicitEuler, 1, 7)]
    [InlineData(TimeScheme.ImplicitEuler, 1, 100)]
    [InlineData(TimeScheme.SecondOrder, 1, 5)]
    [InlineData(TimeScheme.SecondOrder, 1, 200)]
    [InlineData(TimeScheme.ImplicitEuler, 0.5, 20)]
    [InlineData(TimeScheme.SecondOrder, 0.3, 15)]
    [InlineData(TimeScheme.SecondOrder, 0.8, 60)]
    public void ItIsCloseToTheTruth(TimeScheme scheme, double order, int steps)
    {
        var time = new TimeInterval(0.3) { Order = order, Steps = steps, Scheme = scheme };
        OperatorSolution u = Problem.Solve(Equation(time), new() { Tolerance = 1e-9 });
        double truth = ErrorOf(u, Problem, time);
        Assert.InRange(u.TimeError.Value, truth / 3, 3 * truth);
        Assert.Equal(steps, u.Steps);
    }

    [Fact]
    public void StepsThatAreFarTooLongAreCalledSo()
    {
        OperatorProblem decay = new OperatorProblem(Rod.Stiffness).Initial(Rod.Sample(_ => 1));
        var time = new TimeInterval(1.7) { Steps = 10 };
        OperatorSolution u = decay.Solve(Equation(time));
        double truth = ErrorOf(u, decay, time);
        Assert.InRange(truth, 3, 6);
        Assert.InRange(u.TimeError.Value, truth / 3, 3 * truth);
        Assert.Equal(WarningCause.DoubtfulEstimate, Assert.Single(u.Warnings).Cause);
    }

    [Theory]
    [InlineData(TimeScheme.ImplicitEuler, 1e-3)]
    [InlineData(TimeScheme.SecondOrder, 1e-6)]
    public void AnAccuracyHalvesTheSteps(TimeScheme scheme, double accuracy)
    {
        var time = new TimeInterval(0.3) { Steps = 3, Scheme = scheme };
        OperatorSolution u = Problem.Solve(Equation(time), new() { Accuracy = accuracy });
        Assert.InRange(ErrorOf(u, Problem, time), accuracy / 8, accuracy);
        Assert.True(int.IsPow2(u.Steps / 3));
        Assert.Empty(u.Warnings);
    }

    [Fact]
    public void AnAccuracyThatTakesTooManyStepsIsGivenUpAtOnce()
    {
        OperatorSolution u = Problem.Solve(Equation(new(0.3) { Steps = 20 }), new() { Accuracy = 1e-9 });
        Assert.Equal(20, u.Steps);
        Assert.Contains("second-order scheme", Assert.Single(u.Warnings).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void WithoutAMeshOrStepsAnAccuracyIsRefused() => Assert.Equal(
        InputFault.BadSetting,
        Assert.Throws<InvalidInputException>(() => Problem.Solve(Equation(null), new() { Accuracy = 1e-3 })).Cause);

    private static FractionalEquation Equation(TimeInterval time) => new(AnyAlpha.Families, 0.6) { Time = time };

    private static double ErrorOf(OperatorSolution u, OperatorProblem problem, TimeInterval time)
    {
        OperatorSolution exact = problem.Solve(Equation(time with { Steps = null }), new() { Tolerance = 1e-10 });
        return Measure.RelativeError(exact.Values, u.Values);
    }
}
