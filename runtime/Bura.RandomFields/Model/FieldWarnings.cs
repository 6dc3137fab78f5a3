using Bura.Discretization;
using Bura.Discretization.Geometry;

namespace Bura.RandomFields.Model;

/// <summary>Says when a mesh does not suit a field, or when doubles did not give what was asked.</summary>
internal static class FieldWarnings
{
    // With fewer cells in a range, the variance on the mesh is a third or more off σ².
    private const double LeastCellsInRange = 2;

    // So many cells give the median well enough.
    private const int MostMeasured = 2000;

    /// <summary>The median side of some cells, each taken as its share of a cube.</summary>
    public static double Spacing(Mesh mesh, IReadOnlyList<int> cells)
    {
        var simplex = new Simplex(mesh, mesh.Dimension);
        var sides = new List<double>();
        for (int i = 0; i < cells.Count; i += 1 + (cells.Count / MostMeasured))
        {
            simplex.MoveTo(mesh.GetCell(cells[i]));
            sides.Add(Math.Pow(simplex.Volume * (mesh.Dimension == 3 ? 6 : mesh.Dimension), 1.0 / mesh.Dimension));
        }

        sides.Sort();
        return sides[sides.Count / 2];
    }

    public static IEnumerable<ResultWarning> OfRange(double range, double spacing, Mesh mesh)
    {
        if (range < LeastCellsInRange * spacing)
        {
            yield return new(
                WarningCause.RangeBelowSpacing,
                $"The range, {range:G3}, is too short for the mesh's spacing, {spacing:G3}. Use a finer mesh.");
        }

        if (range > mesh.BoundingBox().Sides.Length())
        {
            const string Effect = "so the boundary inflates the variance, and range and sigma stand in for each other";
            const string Cure = "Use a shorter range, a trend, or a mesh that reaches a range beyond the data.";
            yield return new(
                WarningCause.RangeBeyondDomain,
                $"The range, {range:G3}, is above the size of the whole mesh, {Effect}. {Cure}");
        }
    }

    public static IEnumerable<ResultWarning> OfError(double error, double tolerance)
    {
        if (error > tolerance)
        {
            const string Cure = "Use a coarser mesh, a shorter range or a lower smoothness.";
            yield return new(
                WarningCause.ToleranceMissed,
                $"Rounding leaves an error of {error:G2} in the variances, above the tolerance {tolerance:G2}. {Cure}");
        }
    }

    public static IEnumerable<ResultWarning> OfNoise(double? given, double used)
    {
        if (used > given)
        {
            yield return new(
                WarningCause.NoiseRaised,
                $"A noise of {given:G3} is too small beside sigma for double precision, so {used:G3} was used.");
        }
    }
}
