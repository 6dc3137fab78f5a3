using Bura.Discretization;

namespace Bura.RandomFields.Meshing;

/// <summary>
/// A grid that is even over the data and coarsens outwards. Its right angles give the sparsest operator, and its even
/// part gives the field the same variance at every vertex there. Data on a lattice lie on its vertices.
/// </summary>
internal static class GradedGrid
{
    // A lattice with more empty places than this for each point is only the rounding of scattered coordinates.
    private const int MostPlacesPerPoint = 16;

    // Cells that are longer than this many times their width waste vertices along one axis.
    private const double MostAspect = 4;

    // A transect gets at most this many times the cells of a square's side, or its margin would be most of the mesh.
    private const double MostElongation = 4;

    /// <param name="axes">One for each of the mesh's dimensions.</param>
    /// <param name="points">How many were observed.</param>
    /// <param name="resolution">The spacing over the data, or null to choose it.</param>
    /// <param name="spaceDimension">The coordinates of a vertex.</param>
    /// <param name="place">Takes the grid's coordinates to the mesh's.</param>
    public static Mesh Build(
        GridAxis[] axes, int points, double? resolution, int spaceDimension, Func<Position, Position> place)
    {
        var budget = MeshBudget.Of(axes.Length);
        double diagonal = Math.Sqrt(axes.Sum(axis => Math.Pow(axis.Extent * axis.Scale, 2)));
        if (diagonal == 0)
        {
            throw InvalidInputException.Because(
                InputFault.TooFewObservations,
                $"All the points lie at one place, so no mesh can be made from them. Give more points, or a mesh.");
        }

        double[]? lattice = resolution is null ? LatticeSteps(axes, points, budget) : null;
        double[] steps = resolution is { } given
            ? Array.ConvertAll(axes, axis => given / axis.Scale)
            : lattice ?? EvenSteps(axes, budget.VerticesFor(points), diagonal);
        MeshBudget.RequireAffordable(CountOf(axes, steps), resolution);
        double[] Lines(GridAxis axis, double step) =>
            axis.Lines(step, isLattice: lattice is not null, diagonal / axis.Scale, budget.Growth);
        return Triangulate([.. axes.Zip(steps, Lines)], spaceDimension, place);
    }

    private static double CountOf(GridAxis[] axes, double[] steps) =>
        axes.Zip(steps, (axis, step) => 1 + (axis.Extent / step)).Aggregate((product, count) => product * count);

    /// <summary>The lattice's own steps, or a whole part or multiple of them; null if there is no lattice.</summary>
    private static double[]? LatticeSteps(GridAxis[] axes, int points, MeshBudget budget)
    {
        double[] steps = [.. axes.Select(axis => axis.LatticeStep).OfType<double>()];
        double[] lengths = [.. axes.Zip(steps, (axis, step) => axis.Scale * step)];
        if (steps.Length < axes.Length || lengths.Max() > MostAspect * lengths.Min())
        {
            return null;
        }

        double places = CountOf(axes, steps), root = 1.0 / axes.Length;
        double parts = Math.Max(1, Math.Floor(Math.Pow(budget.Least / places, root)));
        double multiple = Math.Ceiling(Math.Pow(places / (2 * budget.Most), root));
        return places <= (double)MostPlacesPerPoint * points
            ? Array.ConvertAll(steps, step => step * multiple / parts)
            : null;
    }

    /// <summary>Shrinks the spacing until there are enough vertices. A thin domain has no closed form for it.</summary>
    private static double[] EvenSteps(GridAxis[] axes, double vertices, double diagonal)
    {
        const double Shrink = 0.99;
        double[] steps = Array.ConvertAll(axes, axis => diagonal / axis.Scale);
        double finest = diagonal / (MostElongation * Math.Pow(vertices, 1.0 / axes.Length));
        while (CountOf(axes, steps) < vertices && steps[0] * axes[0].Scale > finest)
        {
            steps = Array.ConvertAll(steps, step => Shrink * step);
        }

        return steps;
    }

    private static Mesh Triangulate(double[][] lines, int spaceDimension, Func<Position, Position> place)
    {
        int[] cells = Array.ConvertAll(lines, along => along.Length - 1);
        Mesh indices = new Grid(default, Each(axis => cells[axis]), cells).Triangulate();
        var coordinates = new double[indices.VertexCount * spaceDimension];
        for (int vertex = 0; vertex < indices.VertexCount; vertex++)
        {
            Position index = indices.GetVertex(vertex);
            Position position = place(Each(axis => lines[axis][(int)Math.Round(index[axis])]));
            for (int axis = 0; axis < spaceDimension; axis++)
            {
                coordinates[(vertex * spaceDimension) + axis] = position[axis];
            }
        }

        return new Mesh(lines.Length, spaceDimension, coordinates, indices.AllCells);

        Position Each(Func<int, double> of) => new(of(0), lines.Length > 1 ? of(1) : 0, lines.Length > 2 ? of(2) : 0);
    }
}
