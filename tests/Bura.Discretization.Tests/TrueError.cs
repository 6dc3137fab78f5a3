namespace Bura.Discretization.Tests;

/// <summary>The relative L² distance of a solution from a function, from random points in each cell.</summary>
internal static class TrueError
{
    public static double Of(MeshSolution u, Func<Position, double> exact, int points = 60_000)
    {
        Mesh mesh = u.Mesh;
        var random = new Random(1);
        var simplex = new Geometry.Simplex(mesh, mesh.Dimension);
        int each = Math.Max(1, points / mesh.CellCount);
        double error = 0, size = 0;
        for (int cell = 0; cell < mesh.CellCount; cell++)
        {
            int[] corners = mesh.GetCell(cell).ToArray();
            simplex.MoveTo(corners);
            for (int point = 0; point < each; point++)
            {
                double[] weights = Array.ConvertAll(corners, _ => -Math.Log(1 - random.NextDouble()));
                double total = weights.Sum(), value = 0;
                Position place = default;
                for (int i = 0; i < corners.Length; i++)
                {
                    place = place.Plus(mesh.GetVertex(corners[i]).Times(weights[i] / total));
                    value += u.Values[corners[i]] * weights[i] / total;
                }

                double right = exact(place);
                error += simplex.Volume * (value - right) * (value - right);
                size += simplex.Volume * right * right;
            }
        }

        return Math.Sqrt(error / size);
    }

    /// <summary>The same against a much finer solution.</summary>
    public static double Of(MeshSolution u, MeshSolution finer, int points = 60_000)
    {
        List<Position> places = [];
        Of(u, Record, points);
        var values = new Queue<double>(finer.Mesh.Locate([.. places]).Interpolate(finer.Values));
        return Of(u, _ => values.Dequeue(), points);

        double Record(Position place)
        {
            places.Add(place);
            return 1;
        }
    }
}
