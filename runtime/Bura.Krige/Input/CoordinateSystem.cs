using Bura.Discretization;
using Bura.Formats;
using Bura.Krige.Options;
using Bura.RandomFields;
using static Bura.Commands.Flags;

namespace Bura.Krige.Input;

/// <summary>Which columns are the coordinates, and where they lie on the mesh.</summary>
internal sealed class CoordinateSystem
{
    private static readonly string[][] Cartesian = [["x", "y", "z"], ["x", "y"], ["easting", "northing"]];
    private static readonly string[][] Geographic = [["lon", "lat"], ["long", "lat"], ["longitude", "latitude"]];

    // Of a sphere whose mesh was given.
    private readonly double? radius;

    public CoordinateSystem(Request request, Table table, Mesh? mesh)
    {
        IsSphere = request.IsSphere;
        Names = request.Coordinates.Length > 0 ? request.Coordinates : UsualNames(request, table, mesh);
        if (IsSphere && mesh is not null)
        {
            radius = FieldMesh.GetSphereRadius(mesh);
            Require(
                radius is not null,
                $"With --sphere, {request.Mesh} must lie on a sphere about the origin. Give such a mesh, or none.");
        }
    }

    public string[] Names { get; }

    public bool IsSphere { get; }

    /// <summary>The columns that may prove to be the coordinates.</summary>
    public static IEnumerable<string> Candidates(Request request) =>
        request.Coordinates.Length > 0 ? request.Coordinates : Cartesian.Concat(Geographic).SelectMany(names => names);

    public Position ToMesh(Position point)
    {
        if (radius is { } given)
        {
            return FieldMesh.FromDegrees(point.X, point.Y, given);
        }

        return IsSphere ? FieldMesh.FromDegrees(point.X, point.Y) : point;
    }

    /// <summary>A point's value in each of the columns, and perhaps zeros beyond them.</summary>
    public double[] FromMesh(Position point)
    {
        if (!IsSphere)
        {
            return [point.X, point.Y, point.Z];
        }

        var (longitude, latitude) = FieldMesh.ToDegrees(point);
        return [longitude, latitude];
    }

    /// <summary>In the plane, the two sides of the date line are 360 apart.</summary>
    public IEnumerable<string> Warnings(Position[] points)
    {
        if (!IsSphere && Geographic.Any(pair => pair[0].Equals(Names[0], StringComparison.OrdinalIgnoreCase))
            && points.Max(point => point.X) - points.Min(point => point.X) is > 180 and <= 360)
        {
            yield return "The longitudes cross the date line or span half the globe, but are taken as a plane. "
                + "Give --sphere.";
        }
    }

    private static string[] UsualNames(Request request, Table table, Mesh? mesh)
    {
        static bool Same(string name, string other) => name.Equals(other, StringComparison.OrdinalIgnoreCase);
        bool IsCoordinate(string name) =>
            table.HasColumn(name) && !Same(name, request.Value) && (name != "z" || HasDepth());

        // A column z may well be a covariate. If it never changes, it is no dimension of the field.
        bool HasDepth() => !request.Covariates.Any(covariate => Same(covariate, "z"))
            && (mesh is null ? table.GetNumbers("z").Distinct().Count() > 1 : mesh.SpaceDimension == 3);

        string[][] choices = request.IsSphere ? [.. Geographic, ["x", "y"]] : [.. Cartesian, .. Geographic, ["x"]];
        return Array.Find(choices, names => names.All(IsCoordinate)) ?? throw NotFound(request, table);
    }

    private static UsageException NotFound(Request request, Table table) => new(
        $"{request.Data} has no columns x and y, or lon and lat. "
        + $"Name them with --coordinates, from: {Formats.Input.UserText.List(table.Names)}.");
}
