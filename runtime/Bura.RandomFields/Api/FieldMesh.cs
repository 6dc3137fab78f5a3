using Bura.Discretization;
using Bura.RandomFields.Inputs;
using Bura.RandomFields.Meshing;

namespace Bura.RandomFields;

/// <summary>
/// Makes a mesh from points: even over them, with a coarser margin as wide as their own extent. Points on a lattice,
/// such as pixels, become vertices.
/// </summary>
public static class FieldMesh
{
    // The vertices of a sphere's mesh are at least this share of its radius from the origin, however it was printed.
    private const double Roundness = 0.99;

    /// <summary>A mesh on a line, in the plane or in space, by the last coordinate that is not zero.</summary>
    /// <param name="observed">The places of the data. Their number decides the spacing.</param>
    /// <param name="alsoCover">Places at which predictions will be wanted.</param>
    /// <param name="resolution">The spacing over the points, if it is not to be chosen.</param>
    /// <exception cref="InvalidInputException">
    /// A coordinate is not finite, all the points coincide, or the resolution is too fine.
    /// </exception>
    public static Mesh Around(
        ReadOnlySpan<Position> observed, ReadOnlySpan<Position> alsoCover = default, double? resolution = null)
    {
        var (data, more) = Checked(observed, alsoCover, resolution);
        int dimension = data.Concat(more).Max(point => point.Z != 0 ? 3 : (point.Y != 0 ? 2 : 1));
        GridAxis Along(int axis) => new(data.Select(point => point[axis]), more.Select(point => point[axis]));
        GridAxis[] axes = [.. Enumerable.Range(0, dimension).Select(Along)];
        return GradedGrid.Build(axes, data.Length, resolution, dimension, point => point);
    }

    /// <summary>A part of the sphere of radius 180/π, or all of it if the points spread widely.</summary>
    /// <inheritdoc cref="Around"/>
    public static Mesh OnSphere(
        ReadOnlySpan<Position> observed, ReadOnlySpan<Position> alsoCover = default, double? resolution = null)
    {
        var (data, more) = Checked(observed, alsoCover, resolution);
        return SpherePatch.Around(data, more, resolution) ?? Icosphere.Build(data.Length, resolution);
    }

    /// <summary>A place on the sphere of radius 180/π, on which distances and ranges are degrees of arc.</summary>
    /// <param name="longitude">In degrees. Any multiple of 360 may be added.</param>
    /// <param name="latitude">From −90 to 90.</param>
    /// <exception cref="InvalidInputException">The latitude is out of range, or the longitude not finite.</exception>
    public static Position FromDegrees(double longitude, double latitude) =>
        double.IsFinite(longitude) && Math.Abs(latitude) <= 90
            ? SphereFrame.Usual.Direction(longitude, latitude).Times(SphereFrame.Radius)
            : throw InvalidInputException.Because(
                InputFault.BadSetting,
                $"({longitude}, {latitude}) is not on the sphere. Give the longitude, then a latitude from -90 to 90.");

    /// <summary>A place on a sphere about the origin, such as that of a mesh of your own.</summary>
    /// <param name="longitude">In degrees. Any multiple of 360 may be added.</param>
    /// <param name="latitude">From −90 to 90.</param>
    /// <param name="radius">As <see cref="GetSphereRadius"/> finds it.</param>
    /// <exception cref="InvalidInputException">The latitude or the radius is out of range.</exception>
    public static Position FromDegrees(double longitude, double latitude, double radius)
    {
        FieldChecks.RequirePositive(radius, "radius");
        return FromDegrees(longitude, latitude).Times(radius / SphereFrame.Radius);
    }

    /// <summary>The degrees of a place on any sphere about the origin. The longitude is from −180 to 180.</summary>
    public static (double Longitude, double Latitude) ToDegrees(Position point)
    {
        Position degrees = SphereFrame.Usual.Degrees(point);
        return (degrees.X, degrees.Y);
    }

    /// <summary>The radius of a surface that lies within 1% of a sphere about the origin, or else null.</summary>
    public static double? GetSphereRadius(Mesh mesh)
    {
        ArgumentNullException.ThrowIfNull(mesh);
        double least = double.PositiveInfinity, most = 0;
        for (int cell = 0; cell < mesh.CellCount; cell++)
        {
            foreach (int vertex in mesh.GetCell(cell))
            {
                double radius = mesh.GetVertex(vertex).Length();
                least = Math.Min(least, radius);
                most = Math.Max(most, radius);
            }
        }

        return mesh.Dimension == 2 && least >= Roundness * most ? most : null;
    }

    private static (Position[] Data, Position[] More) Checked(
        ReadOnlySpan<Position> observed, ReadOnlySpan<Position> alsoCover, double? resolution)
    {
        FieldChecks.RequirePositive(resolution, "resolution");
        Position[] all = [.. observed, .. alsoCover];
        FieldChecks.RequireFinite(Array.ConvertAll(all, point => point.Length()), "the points");
        return observed.IsEmpty
            ? throw InvalidInputException.Because(InputFault.TooFewObservations, $"There are no points. Give some.")
            : (all[..observed.Length], all[observed.Length..]);
    }
}
