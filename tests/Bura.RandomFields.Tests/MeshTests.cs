using static Bura.RandomFields.Tests.Cases;

namespace Bura.RandomFields.Tests;

public class MeshTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void PixelsWithRoundedCoordinatesAndGapsBecomeVertices(bool isSphere)
    {
        Position Place(int i)
        {
            double longitude = Math.Round(-95.91153 + (0.009273987 * (i % 80)), 4);
            double latitude = Math.Round(37 - (0.009273978 * (i / 80)), 4);
            return isSphere ? FieldMesh.FromDegrees(longitude, latitude) : new(longitude, latitude);
        }

        Position[] all = [.. Enumerable.Range(0, 80 * 60).Select(Place)];
        Position[] seen = [.. all.Where((_, i) => i % 80 is < 70 and not (>= 30 and < 45))];
        Mesh mesh = isSphere ? FieldMesh.OnSphere(seen, all) : FieldMesh.Around(seen, all);
        MeshPoints located = mesh.Locate(all);
        Assert.All(Enumerable.Range(0, all.Length), i => Assert.Equal(1, located.GetWeights(i).ToArray().Max(), 1e-9));
        Assert.InRange(mesh.VertexCount, all.Length, 2 * all.Length);
    }

    [Theory]
    [InlineData("line", 1)]
    [InlineData("holed", 2)]
    [InlineData("cube", 3)]
    public void TheMarginKeepsTheVarianceAtTheDataNearSigmaSquared(string shape, int dimension)
    {
        Position[] points = Scatter(MeshOf(shape), 50, 1);
        Mesh mesh = FieldMesh.Around(points);
        Assert.Equal(dimension, mesh.Dimension);
        using var field = new MaternField(mesh, 2 - (dimension / 2.0), 0.6, 1, OneThread);
        Assert.All(mesh.Locate(points).Interpolate(field.GetVariances()), variance => Assert.Equal(1, variance, 0.08));
    }

    [Fact]
    public void ATransectGetsNoMoreVerticesThanASquare() =>
        Assert.InRange(
            FieldMesh.Around([.. Measure.Noise(50, 1).Select(x => new Position(x, 7))]).VertexCount, 1000, 8000);

    [Fact]
    public void PointsAllOverTheGlobeGetTheWholeSphere()
    {
        Position[] points =
            [FieldMesh.FromDegrees(0, 90), FieldMesh.FromDegrees(-180, -40), FieldMesh.FromDegrees(720, -40)];
        Mesh mesh = FieldMesh.OnSphere(points, resolution: 4);
        Assert.Equal((2 * mesh.VertexCount) - 4, mesh.CellCount);
        using var field = new MaternField(mesh, 1, 40, 1, OneThread);

        // The series over spherical harmonics, for κ² = 8/range².
        double kappa2 = 8 / Math.Pow(40 * Math.PI / 180, 2);
        double exact =
            Enumerable.Range(0, 10_000).Sum(l => ((2 * l) + 1) * kappa2 / Math.Pow(kappa2 + (l * (l + 1.0)), 2));
        Assert.All(field.GetVariances(), variance => Assert.Equal(exact, variance, 0.05));
    }

    [Fact]
    public void BadPointsAndResolutionsAreRefused() => Assert.All(
        new Action[]
        {
            () => FieldMesh.Around([]),
            () => FieldMesh.Around([new(1, 1), new(1, 1)]),
            () => FieldMesh.Around([new(1, 1), new(double.NaN, 1)]),
            () => FieldMesh.Around([new(0, 0), new(1, 1)], resolution: 1e-9),
            () => FieldMesh.Around([new(0, 0), new(1, 1)], resolution: 0),
            () => FieldMesh.FromDegrees(0, 91),
        },
        make => Assert.Throws<InvalidInputException>(make));
}
