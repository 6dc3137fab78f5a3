namespace Bura.RandomFields.Tests;

public class MeshOrientationTests
{
    [Fact]
    public void TheTetrahedraAroundPointsInSpaceArePositive()
    {
        Mesh mesh = FieldMesh.Around([new(0, 0, 0), new(3, 1, 0), new(1, 2, 1), new(2, 0, 2)], resolution: 1);
        Assert.Equal(3, mesh.Dimension);
        for (int cell = 0; cell < mesh.CellCount; cell++)
        {
            Position[] p = [.. mesh.GetCell(cell).ToArray().Select(mesh.GetVertex)];
            double Term(int i, int j, int k) =>
                (p[i].X - p[0].X) * (((p[j].Y - p[0].Y) * (p[k].Z - p[0].Z)) - ((p[j].Z - p[0].Z) * (p[k].Y - p[0].Y)));
            Assert.True(Term(1, 2, 3) + Term(2, 3, 1) + Term(3, 1, 2) > 0);
        }
    }
}
