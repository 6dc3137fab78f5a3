using Bura.Discretization;
using Bura.Discretization.Geometry;
using Bura.RandomFields.Model;

namespace Bura.RandomFields.Fitting;

/// <summary>The sizes from which a fit takes its start and its limits, so that it does not depend on units.</summary>
/// <param name="Dimension">Of the mesh's cells.</param>
/// <param name="MeshSpacing">Of the cells that hold data.</param>
/// <param name="Spacing">Of the data, if they were spread evenly; at least the mesh's.</param>
/// <param name="Extent">The diagonal of the data's box; at least the spacing.</param>
/// <param name="MeshExtent">The diagonal of the mesh's box.</param>
/// <param name="Spread">The root mean square of the data about their trend.</param>
/// <param name="ArePixels">Whether each observation has a vertex of its own.</param>
internal sealed record DataScales(
    int Dimension, double MeshSpacing, double Spacing, double Extent, double MeshExtent, double Spread, bool ArePixels)
{
    public static DataScales Of(Mesh mesh, Sites sites, Position[] points, double spread)
    {
        double meshSpacing = FieldWarnings.Spacing(mesh, sites.Cells);
        double diagonal = points.Aggregate(Box.Empty, (box, point) => box.With(point)).Sides.Length();
        double even = diagonal / Math.Sqrt(mesh.Dimension) / Math.Pow(points.Length, 1.0 / mesh.Dimension);
        double spacing = Math.Max(meshSpacing, even);
        double meshExtent = mesh.BoundingBox().Sides.Length();
        bool arePixels = sites.AreOnVertices && points.Distinct().Count() == points.Length;
        return new(mesh.Dimension, meshSpacing, spacing, Math.Max(diagonal, spacing), meshExtent, spread, arePixels);
    }
}
