using Bura.Discretization.Elements;
using Bura.Discretization.Solving;

namespace Bura.Discretization.Estimates;

/// <summary>
/// Finds the known reasons for which the estimate of a mesh's error may be off by more than a factor of 3.
/// </summary>
internal static class MeshDoubts
{
    // Of the volume. Bubbles on flat cells hide each other's energy.
    private const double LargestFlatShare = 0.1;

    // Two parts that are this much stiffer than what lies between them, and touch, make u go like the distance to a
    // power below 0.3. A bubble sees only a third of that error, or less.
    private const double TouchingContrast = 16;

    /// <summary>The one doubt that the difference of two meshes removes.</summary>
    public static ResultWarning OfShapes { get; } =
        Because("Much of the mesh has nearly straight angles", "Ask for an accuracy, which is confirmed.");

    public static ResultWarning? Find(double estimate, Mesh mesh, Coefficients coefficients, double flatShare)
    {
        if (Array.Exists(coefficients.Fixed, face => face.Vertices.Length < mesh.Dimension))
        {
            return Because(
                "A value fixed at a point, or along a curve in a solid, holds less as the cells shrink",
                "Fix a part of some size.");
        }

        if (coefficients.Jumps.FirstOrDefault(jumps => jumps.IsOfDiffusion) is { } diffusion
            && FindTouch(mesh, diffusion) is { } place)
        {
            return Because($"Stiff materials touch at {place} without a face in common", "Join them or part them.");
        }

        if (!(estimate <= StepError.LargestTrusted))
        {
            return Because(
                "The mesh is too coarse for this solution, or the solution has no finite norm",
                "The error may be much larger.");
        }

        return flatShare > LargestFlatShare ? OfShapes : null;
    }

    private static ResultWarning Because(string cause, string cure) =>
        new(WarningCause.DoubtfulEstimate, $"{cause}, so the estimate of the mesh's error cannot be trusted. {cure}");

    private static Position? FindTouch(Mesh mesh, Jumps logarithm)
    {
        var isOnJump = new bool[mesh.VertexCount];
        logarithm.FindSides(isOnJump);
        foreach (
            int vertex in Enumerable.Range(0, isOnJump.Length).Where(vertex => isOnJump[vertex] && mesh.Dimension > 1))
        {
            int[] around = mesh.Topology.CellsAround(vertex).ToArray();
            double[] values = Array.ConvertAll(around, cell => logarithm.Inside(cell, vertex));
            double least = values.Min() + Math.Log(TouchingContrast);
            if (!AreJoined(mesh, [.. around.Where((_, i) => values[i] >= least)]))
            {
                return mesh.PositionOf(vertex);
            }
        }

        return null;
    }

    /// <summary>Whether each of the cells can be reached from the first, through faces that they share.</summary>
    private static bool AreJoined(Mesh mesh, List<int> cells)
    {
        var reached = new Queue<int>(cells.Take(1));
        while (reached.TryDequeue(out int cell))
        {
            int[] own = mesh.VerticesOf(cell).ToArray();
            foreach (
                int other in cells.FindAll(other =>
                    mesh.VerticesOf(other).ToArray().Count(own.Contains) >= mesh.Dimension))
            {
                cells.Remove(other);
                reached.Enqueue(other);
            }
        }

        return cells.Count == 0;
    }
}
