namespace Bura.RandomFields.Tests;

public class SphereTests
{
    [Fact]
    public void DegreesGoToASphereOfAnyRadiusAndBack()
    {
        Position point = FieldMesh.FromDegrees(270, 30, radius: 2);
        Assert.Equal(0, point.X, 1e-15);
        Assert.Equal(-Math.Sqrt(3), point.Y, 1e-15);
        Assert.Equal(1, point.Z, 1e-15);

        var (longitude, latitude) = FieldMesh.ToDegrees(point);
        Assert.Equal(-90, longitude, 1e-13);
        Assert.Equal(30, latitude, 1e-13);
        Assert.Throws<InvalidInputException>(() => FieldMesh.FromDegrees(0, 0, radius: 0));
    }

    [Fact]
    public void OnlyARoundSurfaceHasARadius()
    {
        // The last vertex is on no cell.
        static Mesh Octant(double height) => new(2, 3, [3, 0, 0, 0, 3, 0, 0, 0, height, 9, 9, 9], [0, 1, 2]);
        Assert.Equal(3, FieldMesh.GetSphereRadius(Octant(2.98)));
        Assert.Null(FieldMesh.GetSphereRadius(Octant(2.9)));
        Assert.Null(FieldMesh.GetSphereRadius(new Mesh(1, 2, [1, 0, 0, 1], [0, 1])));
    }
}
