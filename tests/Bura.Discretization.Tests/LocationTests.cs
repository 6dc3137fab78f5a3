namespace Bura.Discretization.Tests;

public class LocationTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void PointsFindTheirCellOrTheNearestPlace(int dimension)
    {
        Mesh mesh = Shapes.Shaken(dimension, 7, seed: dimension);
        var random = new Random(1);
        double Next(int axis) => axis < dimension ? (1.4 * random.NextDouble()) - 0.2 : 0;
        Position[] points =
        [
            .. Enumerable.Range(0, 2000).Select(_ => new Position(Next(0), Next(1), Next(2))),
            .. Shapes.Vertices(mesh),
        ];
        static double Linear(Position p) => 1 + p.X - (2 * p.Y) + (3 * p.Z);

        MeshPoints located = mesh.Locate(points);
        double[] values = located.Interpolate([.. Shapes.Vertices(mesh).Select(Linear)]);
        for (int i = 0; i < points.Length; i++)
        {
            var nearest = new Position(
                Math.Clamp(points[i].X, 0, 1), Math.Clamp(points[i].Y, 0, 1), Math.Clamp(points[i].Z, 0, 1));
            var weighted = mesh.GetCell(located.GetCell(i)).ToArray().Zip(located.GetWeights(i).ToArray());
            Assert.Equal(nearest.Minus(points[i]).Length(), located.GetDistance(i), 1e-13);
            Assert.Equal(
                Linear(nearest), weighted.Sum(pair => Linear(mesh.GetVertex(pair.First)) * pair.Second), 1e-12);
            Assert.All(weighted, pair => Assert.InRange(pair.Second, -1e-12, 1 + 1e-12));
            if (located.GetDistance(i) is < 1e-13 or > 1e-4)
            {
                Assert.Equal(nearest == points[i] ? Linear(nearest) : double.NaN, values[i], 1e-12);
            }
        }
    }

    [Fact]
    public void PointsOfTheTrueSphereLieOnItsMesh()
    {
        Mesh sphere = Shapes.Sphere(4);
        Position[] points =
        [
            .. Measure
                .Noise(900, 3)
                .Chunk(3)
                .Select(x => new Position(x[0], x[1], x[2]))
                .Select(p => p.Times(1 / p.Length())),
        ];
        double[] heights = sphere
            .Locate([.. points, default])
            .Interpolate([.. Shapes.Vertices(sphere).Select(p => p.Z)]);
        Assert.All(points.Zip(heights), pair => Assert.Equal(pair.First.Z, pair.Second, 5e-3));
        Assert.True(double.IsNaN(heights[^1]));
    }

    [ExhaustiveFact]
    public void AMillionPointsAreInterpolated()
    {
        Mesh mesh = Shapes.Shaken(2, 200, seed: 1);
        var random = new Random(1);
        Position[] points =
        [
            .. Enumerable.Range(0, 1_000_000).Select(_ => new Position(random.NextDouble(), random.NextDouble())),
        ];
        double[] values = mesh.Locate(points).Interpolate([.. Shapes.Vertices(mesh).Select(p => p.X - p.Y)]);
        Assert.Equal(
            points.Length, points.Zip(values).Count(at => Math.Abs(at.First.X - at.First.Y - at.Second) < 1e-13));
    }

    [Fact]
    public void AHoleIsOutside()
    {
        Mesh frame = Grid.UnitSquare(4).Triangulate(p => Math.Max(Math.Abs(p.X - 0.5), Math.Abs(p.Y - 0.5)) > 0.25);
        MeshPoints located = frame.Locate([new(0.5, 0.4), new(0.25, 0.5)]);
        Assert.Equal((false, true), (located.IsInside(0), located.IsInside(1)));
        Assert.Equal(0.15, located.GetDistance(0), 1e-15);
    }
}
