using System.Runtime.CompilerServices;

namespace Bura.Discretization.Location;

/// <summary>The point of a simplex that is nearest to a given one, as weights on its corners.</summary>
internal struct Projection
{
    // Lets a point on a face count as inside both of its cells, whatever the rounding.
    private const double Slack = 1e-13;

    public FourWeights Weights;
    public double SquaredDistance;

    public readonly bool IsInside =>
        Weights[0] >= -Slack && Weights[1] >= -Slack && Weights[2] >= -Slack && Weights[3] >= -Slack;

    /// <summary>Projects onto the line, plane or space through the vertices. Outside, a weight is negative.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Projection OntoSpan(Mesh mesh, ReadOnlySpan<int> vertices, Position point)
    {
        Position origin = mesh.PositionOf(vertices[0]), offset = point.Minus(origin);
        Position first = vertices.Length > 1 ? mesh.PositionOf(vertices[1]).Minus(origin) : default;
        Position second = vertices.Length > 2 ? mesh.PositionOf(vertices[2]).Minus(origin) : default;
        Projection result = default;
        if (vertices.Length > 2)
        {
            Position normal = first.Cross(second);
            Position third = vertices.Length > 3 ? mesh.PositionOf(vertices[3]).Minus(origin) : normal;
            double inverse = 1 / normal.Dot(third);
            result.Weights[1] = offset.Dot(second.Cross(third)) * inverse;
            result.Weights[2] = offset.Dot(third.Cross(first)) * inverse;
            result.Weights[3] = vertices.Length > 3 ? offset.Dot(normal) * inverse : 0;
        }
        else if (vertices.Length == 2)
        {
            result.Weights[1] = offset.Dot(first) / first.SquaredLength();
        }

        result.Weights[0] = 1 - result.Weights[1] - result.Weights[2] - result.Weights[3];
        if (vertices.Length <= 3)
        {
            Position foot = first.Times(result.Weights[1]).Plus(second.Times(result.Weights[2]));
            result.SquaredDistance = offset.Minus(foot).SquaredLength();
        }

        return result;
    }

    /// <summary>From outside, the nearest point lies on a face that has the point on its outer side.</summary>
    public static Projection OntoSimplex(Mesh mesh, ReadOnlySpan<int> vertices, Position point)
    {
        Projection free = OntoSpan(mesh, vertices, point);
        if (free.IsInside)
        {
            return free;
        }

        var best = new Projection { SquaredDistance = double.PositiveInfinity };
        Span<int> face = stackalloc int[vertices.Length - 1];
        for (int omitted = 0; omitted < vertices.Length; omitted++)
        {
            if (free.Weights[omitted] >= 0)
            {
                continue;
            }

            // The last vertex takes the place of the omitted one.
            vertices[..^1].CopyTo(face);
            if (omitted < face.Length)
            {
                face[omitted] = vertices[^1];
            }

            Projection candidate = OntoSimplex(mesh, face, point);
            if (candidate.SquaredDistance <= best.SquaredDistance)
            {
                best = candidate;
                best.Weights[face.Length] = candidate.Weights[omitted];
                best.Weights[omitted] = 0;
            }
        }

        return best;
    }

    [InlineArray(4)]
    internal struct FourWeights
    {
        private double element;
    }
}
