using static Bura.RandomFields.Tests.Cases;

namespace Bura.RandomFields.Tests;

/// <summary>What trips people in other software.</summary>
public class TrapTests
{
    private static readonly (Position[] Points, double[] Values) Data = Simulate(Square, Usual, 120);

    [Fact]
    public void CoordinatesInMetresNearAMillionAndOtherUnitsOfValueChangeNothing()
    {
        Kriging Fit(Position[] points, double[] values) => Kriging.Fit(
            FieldMesh.Around(points, resolution: (points.Max(p => p.X) - points.Min(p => p.X)) / 11.5),
            new(points, values, Trend.Linear),
            new() { Smoothness = 0.7 },
            OneThread);
        Position[] metres = [.. Data.Points.Select(p => new Position(1e6 + (100 * p.X), 5e6 + (100 * p.Y)))];
        using Kriging plain = Fit(Data.Points, Data.Values), far = Fit(metres, [.. Data.Values.Select(v => 1e-9 * v)]);
        Assert.Equal(plain.Range.Value, far.Range.Value / 100, 1e-5);
        Assert.Equal(plain.Trend[1].Value, far.Trend[1].Value * 1e11, 1e-4);
        Measure.AtMost(
            Measure.RelativeError(plain.Predict(Data.Points).Mean, [.. far.Predict(metres).Mean.Select(v => 1e9 * v)]),
            1e-6,
            "difference");
    }

    [Theory]
    [InlineData(1000, WarningCause.RangeBeyondDomain, "shorter range")]
    [InlineData(1e-3, WarningCause.RangeBelowSpacing, "finer mesh")]
    public void ARangeThatDoesNotSuitTheMeshIsAWarningWithItsCure(double range, WarningCause cause, string cure)
    {
        using var kriging = Kriging.Fit(Square, new(Data.Points, Data.Values), Usual with { Range = range }, OneThread);
        using var field = new MaternField(Square, 0.7, range, 1, OneThread);
        Assert.All([kriging.Warnings, field.Warnings], warnings =>
            Assert.Contains(
                cure, Assert.Single(warnings, warning => warning.Cause == cause).Message, StringComparison.Ordinal));
    }

    [Fact]
    public void ASmoothFieldOfLongRangeOnAFineMeshIsRefusedWithItsCure()
    {
        var refusal =
            Assert.Throws<InvalidInputException>(() => new MaternField(Grid.UnitInterval(5000).Triangulate(), 2.8, 1));
        Assert.Equal(InputFault.BeyondDoubles, refusal.Cause);
        Assert.Contains("coarser mesh", refusal.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void RepeatedLocationsCountAsTheirAverageWithLessNoise()
    {
        double[] spread = Measure.Noise(Data.Values.Length, 4);
        double[] values = [.. Data.Values.Zip(spread, (v, d) => v + d), .. Data.Values.Zip(spread, (v, d) => v - d)];
        using var twice = Kriging.Fit(Square, new([.. Data.Points, .. Data.Points], values), Usual, OneThread);
        using var once =
            Kriging.Fit(Square, new(Data.Points, Data.Values), Usual with { Noise = 0.3 / Math.Sqrt(2) }, OneThread);
        Prediction first = once.Predict(Vertices(Square)), second = twice.Predict(Vertices(Square));
        double difference = Measure.RelativeError(
            [.. first.Mean, .. first.StandardDeviation], [.. second.Mean, .. second.StandardDeviation]);
        Measure.AtMost(difference, 1e-9, "difference");
    }

    [Fact]
    public void APointOutsideTheMeshIsNamed() =>
        AssertRefused(InputFault.OutsideMesh, "Observation 2,", new([new(0, 0), new(1, 1), new(1.5, 1)], [1, 2, 3]));

    [Fact]
    public void ConstantDataCannotBeFittedButCanBeKriged()
    {
        var constant = new Observations(Data.Points, [.. Data.Points.Select(_ => 0.1)]);
        AssertRefused(InputFault.ConstantData, "constant", constant);
        using var kriging = Kriging.Fit(Square, constant, Usual, OneThread);
        Assert.Equal(0.1, kriging.Predict([new(0.5, 0.5)]).Mean[0], 1e-14);
    }

    [Fact]
    public void TooFewPointsAreRefused() =>
        AssertRefused(
            InputFault.TooFewObservations, "Too few", new(Data.Points.AsSpan(0, 5), Data.Values.AsSpan(0, 5)));

    [Fact]
    public void CollinearCovariatesAreNamed()
    {
        double[] celsius = Measure.Noise(Data.Values.Length, 1), fahrenheit = [.. celsius.Select(c => 32 + (1.8 * c))];
        AssertRefused(
            InputFault.CollinearTrend,
            "'F'",
            new(Data.Points, Data.Values, Trend.Constant, ("C", celsius), ("F", fahrenheit)));
    }

    [Fact]
    public void TheLikelihoodIsContinuousAcrossAWholeExponent()
    {
        double At(double nu)
        {
            using var kriging = Kriging.Fit(
                Square,
                new(Data.Points, Data.Values),
                Usual with { Smoothness = nu },
                OneThread with { Tolerance = 1e-8 });
            return kriging.LogLikelihood;
        }

        Assert.All([-1e-7, -1e-9, -1e-13, 1e-13, 1e-9, 1e-7], offset => Assert.Equal(At(1), At(1 + offset), 1e-4));
    }

    [Theory]
    [InlineData(30)]
    [InlineData(70)]
    public void LongitudesAcrossTheDateLineAreLikeAnyOthers(double south)
    {
        double[] Means(double west)
        {
            Position[] points = [.. Data.Points.Select(
                p => FieldMesh.FromDegrees(Math.IEEERemainder(west + (20 * p.X), 360), south + (20 * p.Y)))];
            Mesh mesh = FieldMesh.OnSphere(points, resolution: 1.5);
            Assert.InRange(mesh.VertexCount, 200, 1000);
            using var kriging = Kriging.Fit(mesh, new(points, Data.Values), Usual with { Range = 8 }, OneThread);
            return kriging.Predict(points).Mean;
        }

        Measure.AtMost(Measure.RelativeError(Means(0), Means(170)), 1e-9, "difference");
    }

    private static void AssertRefused(InputFault cause, string phrase, Observations observations)
    {
        var refusal = Assert.Throws<InvalidInputException>(() => Kriging.Fit(Square, observations));
        Assert.Equal(cause, refusal.Cause);
        Assert.Contains(phrase, refusal.Message, StringComparison.Ordinal);
    }
}
