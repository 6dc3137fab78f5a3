namespace Bura.Discretization.Estimates;

/// <summary>A piecewise linear function, and the quadratic bubble on each edge that it lacks.</summary>
/// <param name="values">At the vertices.</param>
/// <param name="dataScale">The multiple of the problem's boundary data that it has: zero for none.</param>
/// <param name="edgeCount">Of the mesh.</param>
internal sealed class BubbleField(double[] values, double dataScale, int edgeCount)
{
    public double[] Values => values;

    public double DataScale => dataScale;

    /// <summary>For each vertex, the largest difference from a neighbour.</summary>
    public double[] Steps { get; } = new double[values.Length];

    /// <summary>The weak form of −∇·(a∇u) against each hat function.</summary>
    public double[] AgainstHats { get; } = new double[values.Length];

    /// <summary>The same against each bubble while that is summed, and then the bubble's height.</summary>
    public double[] Heights { get; } = new double[edgeCount];
}
