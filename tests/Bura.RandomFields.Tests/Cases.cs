using MathNet.Numerics.Distributions;

namespace Bura.RandomFields.Tests;

/// <summary>Small meshes, and seeded data on them.</summary>
internal static class Cases
{
    // Tests run side by side, so more threads would only spin.
    public static FieldOptions OneThread { get; } = new() { Threads = 1 };

    public static Mesh Square { get; } = Grid.UnitSquare(16).Triangulate();

    public static KnownParameters Usual { get; } = new() { Smoothness = 0.7, Range = 0.4, Sigma = 2, Noise = 0.3 };

    public static Mesh MeshOf(string shape) => shape switch
    {
        "line" => Grid.UnitInterval(60).Triangulate(),
        "network" => Star(),
        "holed" => Grid.UnitSquare(9).Triangulate(p => Math.Max(Math.Abs(p.X - 0.5), Math.Abs(p.Y - 0.5)) > 0.2),
        "sphere" => FieldMesh.OnSphere([FieldMesh.FromDegrees(0, 0), FieldMesh.FromDegrees(180, 0)], resolution: 25),
        _ => Grid.UnitCube(4).Triangulate(),
    };

    public static Position[] Vertices(Mesh mesh) => [.. Enumerable.Range(0, mesh.VertexCount).Select(mesh.GetVertex)];

    /// <summary>Random points in random cells.</summary>
    public static Position[] Scatter(Mesh mesh, int count, int seed)
    {
        var random = new Random(seed);
        return [.. Enumerable.Range(0, count).Select(_ =>
        {
            Position[] corners = [.. mesh.GetCell(random.Next(mesh.CellCount)).ToArray().Select(mesh.GetVertex)];
            double[] weights = [.. corners.Select(_ => random.NextDouble())];
            double Mean(Func<Position, double> of) => corners.Zip(weights, (p, w) => w * of(p)).Sum() / weights.Sum();
            return new Position(Mean(p => p.X), Mean(p => p.Y), Mean(p => p.Z));
        })];
    }

    public static double[] Observe(Mesh mesh, double[] field, Position[] points, double noise, int seed)
    {
        var normal = new Normal(10, noise, new Random(seed));
        return [.. mesh.Locate(points).Interpolate(field).Select(value => value + normal.Sample())];
    }

    /// <summary>Data from the model, about a mean of 10.</summary>
    public static (Position[] Points, double[] Values) Simulate(
        Mesh mesh, KnownParameters truth, int count, int seed = 1)
    {
        using var field =
            new MaternField(mesh, truth.Smoothness.Value, truth.Range.Value, truth.Sigma.Value, OneThread);
        Position[] points = Scatter(mesh, count, seed);
        return (points, Observe(mesh, field.Sample(seed), points, truth.Noise.Value, -seed - 1000));
    }

    private static Mesh Star()
    {
        const int Arms = 3, Steps = 15;
        var places =
            Enumerable.Range(0, Arms * Steps).Select(i => (Angle: 2.0 * (i / Steps), Reach: ((i % Steps) + 1) / 30.0));
        double[] coordinates =
            [0, 0, .. places.SelectMany(p => new[] { p.Reach * Math.Cos(p.Angle), p.Reach * Math.Sin(p.Angle) })];
        return new Mesh(
            1,
            2,
            coordinates,
            [.. Enumerable.Range(0, Arms * Steps).SelectMany(i => new[] { i % Steps == 0 ? 0 : i, i + 1 })]);
    }
}
