using Bura.Discretization;

namespace Bura.RandomFields.Meshing;

/// <summary>A grid of longitude and latitude around data that cover only a part of the sphere.</summary>
internal static class SpherePatch
{
    // Data within these degrees leave room for a margin, and their cells are at least half as wide as they are tall.
    private const double DataLongitude = 90, DataLatitude = 60;

    // The margin stops short of the poles, where cells would be slivers, and of meeting itself behind.
    private const double MarginLongitude = 170, MarginLatitude = 80;

    // Flat cells of up to so many degrees stay within 1% of the radius from the sphere.
    private const double WidestGap = 10;

    /// <summary>Null if the points spread too far for a patch.</summary>
    public static Mesh? Around(Position[] observed, Position[] covered, double? resolution)
    {
        Position centre = SphereFrame.Usual.Degrees(observed.Concat(covered).Aggregate((sum, p) => sum.Plus(p)));

        // The earth's own parallels come first, because pixels lie along them. Near a pole the grid is turned.
        return Within(SphereFrame.Facing(centre.X, 0)) ?? Within(SphereFrame.Facing(centre.X, centre.Y));

        Mesh? Within(SphereFrame frame)
        {
            Position[] data = Array.ConvertAll(observed, frame.Degrees);
            Position[] more = Array.ConvertAll(covered, frame.Degrees);
            bool Fits(Position p) => Math.Abs(p.X) <= DataLongitude && Math.Abs(p.Y) <= DataLatitude;
            if (resolution > WidestGap || !data.Concat(more).All(Fits))
            {
                return null;
            }

            var up = new GridAxis(data.Select(p => p.Y), more.Select(p => p.Y))
            {
                Bound = MarginLatitude,
                WidestGap = WidestGap,
            };
            var across = new GridAxis(data.Select(p => p.X), more.Select(p => p.X))
            {
                Bound = MarginLongitude,
                WidestGap = WidestGap,
                Scale = double.CosPi((up.Low + up.High) / 2 / 180),
            };
            return GradedGrid.Build(
                [across, up], data.Length, resolution, 3, p => frame.Direction(p.X, p.Y).Times(SphereFrame.Radius));
        }
    }
}
