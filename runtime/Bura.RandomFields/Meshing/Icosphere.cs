using Bura.Discretization;

namespace Bura.RandomFields.Meshing;

/// <summary>The whole sphere, from an icosahedron whose edges are each cut into equal parts.</summary>
internal sealed class Icosphere
{
    // The arc of an icosahedron's edge, in degrees, and a tenth more because the middles of the faces are stretched.
    private const double EdgeDegrees = 70;

    // With fewer parts, points of the sphere lie too far from the flat cells to count as on them.
    private const int FewestParts = 2;

    private static readonly double GoldenRatio = (1 + Math.Sqrt(5)) / 2;

    private static readonly Position[] Corners =
    [
        .. from one in new[] { -1.0, 1 }
           from golden in new[] { -GoldenRatio, GoldenRatio }
           from corner in new Position[] { new(0, one, golden), new(one, golden), new(golden, 0, one) }
           select corner,
    ];

    private readonly Dictionary<Position, int> numbers = [];
    private readonly List<double> coordinates = [];
    private readonly List<int> cells = [];

    public static Mesh Build(int points, double? resolution)
    {
        // It has 10 parts² + 2 vertices.
        double parts = Math.Ceiling(EdgeDegrees / resolution ?? Math.Sqrt(MeshBudget.Globe.VerticesFor(points) / 10));
        MeshBudget.RequireAffordable(10 * parts * parts, resolution);
        var sphere = new Icosphere();
        var faces =
            from a in Enumerable.Range(0, Corners.Length)
            from b in Enumerable.Range(0, a)
            from c in Enumerable.Range(0, b)
            where AreJoined(a, b) && AreJoined(b, c) && AreJoined(a, c)
            select (Corners[a], Corners[b], Corners[c]);
        foreach (var (a, b, c) in faces)
        {
            sphere.AddFace(a, b, c, Math.Max(FewestParts, (int)parts));
        }

        return new Mesh(2, 3, [.. sphere.coordinates], [.. sphere.cells]);
    }

    // Any other two corners are more than a right angle apart.
    private static bool AreJoined(int a, int b) => Corners[a].Dot(Corners[b]) > 0;

    private void AddFace(Position a, Position b, Position c, int parts)
    {
        for (int i = 0; i < parts; i++)
        {
            for (int j = 0; i + j < parts; j++)
            {
                cells.AddRange([Vertex(i, j), Vertex(i + 1, j), Vertex(i, j + 1)]);
                if (i + j + 1 < parts)
                {
                    cells.AddRange([Vertex(i + 1, j), Vertex(i + 1, j + 1), Vertex(i, j + 1)]);
                }
            }
        }

        // On an edge, both faces add the same two products and a zero, so they get the same bits.
        int Vertex(int i, int j) => NumberOf(a.Times(i).Plus(b.Times(j)).Plus(c.Times(parts - i - j)));
    }

    private int NumberOf(Position direction)
    {
        if (numbers.TryAdd(direction, numbers.Count))
        {
            Position position = direction.Times(SphereFrame.Radius / direction.Length());
            coordinates.AddRange([position.X, position.Y, position.Z]);
        }

        return numbers[direction];
    }
}
