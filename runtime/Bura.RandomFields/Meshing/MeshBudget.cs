namespace Bura.RandomFields.Meshing;

/// <summary>How many vertices cover the data when no resolution is given, and how fast the margin coarsens.</summary>
/// <param name="Least">Few data still get so many, which fit in seconds and draw a smooth map.</param>
/// <param name="Most">Many data get no more, so that a fit takes minutes. Pixels may have twice as many.</param>
/// <param name="Growth">The ratio of each gap in the margin to the one before it.</param>
internal sealed record MeshBudget(double Least, double Most, double Growth)
{
    // Scattered points then seldom share a cell.
    private const int VerticesPerPoint = 4;

    // A mesh of more vertices takes gigabytes before anything is factored.
    private const double MostVertices = 2e7;

    /// <summary>A closed surface has longer separators than a patch, and so dearer factors.</summary>
    public static MeshBudget Globe { get; } = new(5_000, 80_000, 1);

    public static MeshBudget Of(int dimension) => dimension switch
    {
        1 => new(500, 200_000, 1.2),
        2 => new(3_600, 150_000, 1.5),
        _ => new(1_000, 4_000, 2.5),
    };

    public static void RequireAffordable(double vertices, double? resolution)
    {
        if (!(vertices <= MostVertices))
        {
            throw InvalidInputException.Because(
                InputFault.BadSetting,
                $"A resolution of {resolution} would need {vertices:G2} vertices. Give a larger one.");
        }
    }

    public double VerticesFor(int points) => Math.Clamp((double)VerticesPerPoint * points, Least, Most);
}
