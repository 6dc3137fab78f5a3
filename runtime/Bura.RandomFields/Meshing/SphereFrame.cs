using Bura.Discretization;

namespace Bura.RandomFields.Meshing;

/// <summary>Longitude and latitude in degrees, about any three axes.</summary>
/// <param name="Front">Towards longitude and latitude 0.</param>
/// <param name="East">Towards longitude 90.</param>
/// <param name="North">Towards the pole.</param>
internal readonly record struct SphereFrame(Position Front, Position East, Position North)
{
    /// <summary>On a sphere of this radius, a degree of arc has the length 1.</summary>
    public const double Radius = 180 / Math.PI;

    public static SphereFrame Usual => new(new(1), new(0, 1), new(0, 0, 1));

    /// <summary>The frame in which a place has longitude and latitude 0, with its north unchanged.</summary>
    public static SphereFrame Facing(double longitude, double latitude) => new(
        Usual.Direction(longitude, latitude),
        Usual.Direction(longitude + 90, 0),
        Usual.Direction(longitude, latitude + 90));

    public Position Direction(double longitude, double latitude)
    {
        var (sine, cosine) = double.SinCosPi(longitude / 180);
        var (height, width) = double.SinCosPi(latitude / 180);
        return Front.Times(width * cosine).Plus(East.Times(width * sine)).Plus(North.Times(height));
    }

    /// <summary>The longitude as X, and the latitude as Y.</summary>
    public Position Degrees(Position point)
    {
        double front = point.Dot(Front), east = point.Dot(East);
        return new(Radius * Math.Atan2(east, front), Radius * Math.Atan2(point.Dot(North), double.Hypot(front, east)));
    }
}
