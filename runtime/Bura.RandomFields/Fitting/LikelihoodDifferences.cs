namespace Bura.RandomFields.Fitting;

/// <summary>Differences of the log likelihood around one point. No neighbour is evaluated twice.</summary>
internal sealed class LikelihoodDifferences
{
    // Differences span a tenth of a standard error: far above the likelihood's rounding, and still quadratic.
    private const double ShareOfError = 0.1, ShortestSpan = 1e-4, LongestSpan = 0.03, FirstSpan = 0.01;

    private readonly SearchAxis[] axes;
    private readonly Func<double[], Trial?> evaluate;
    private readonly Quadratic? earlier;
    private readonly Trial?[] neighbours;
    private readonly int[] free;

    /// <param name="axes">The limits.</param>
    /// <param name="centre">The point.</param>
    /// <param name="earlier">The model at an earlier point, if there is one.</param>
    /// <param name="evaluate">Gives null where the likelihood cannot be computed.</param>
    public LikelihoodDifferences(SearchAxis[] axes, Trial centre, Quadratic? earlier, Func<double[], Trial?> evaluate)
    {
        (this.axes, Centre, this.earlier, this.evaluate) = (axes, centre, earlier, evaluate);
        int[] all = [.. Enumerable.Range(0, axes.Length)];
        neighbours = Array.ConvertAll(all, i => Along(i, SpanOf(i)) ?? Along(i, -SpanOf(i)));
        free = Array.FindAll(
            all, i => neighbours[i] is { } next && (next.Value > centre.Value || !axes[i].IsLimit(centre.Point[i])));
    }

    public Trial Centre { get; }

    /// <summary>One difference for each axis, corrected by the earlier curvature. Null if that lacks an axis.</summary>
    public Quadratic? Borrowed()
    {
        if (earlier is null || free.Except(earlier.Free).Any())
        {
            return null;
        }

        var slopes = new double[axes.Length];
        Array.ForEach(free, i => slopes[i] = SlopeOf(i, earlier.Curvature[i, i]));
        return new(slopes, earlier.Curvature, free, IsFresh: false);
    }

    /// <summary>A second difference for each axis and each pair. One that cannot be computed counts as flat.</summary>
    public Quadratic Measured()
    {
        var slopes = new double[axes.Length];
        var curvature = new double[axes.Length, axes.Length];
        foreach (int i in free)
        {
            double offset = OffsetOf(i);
            if ((Along(i, -offset) ?? Along(i, 2 * offset)) is { } second)
            {
                double other = second.Point[i] - Centre.Point[i];
                curvature[i, i] = 2 * (SlopeOf(i, 0) - ((second.Value - Centre.Value) / other)) / (other - offset);
            }

            slopes[i] = SlopeOf(i, curvature[i, i]);
            foreach (int j in free.Where(j => j < i))
            {
                double[] point = [.. neighbours[i]!.Point];
                point[j] = neighbours[j]!.Point[j];
                double? twist = neighbours[i]!.Value + neighbours[j]!.Value - Centre.Value - evaluate(point)?.Value;
                curvature[i, j] = curvature[j, i] = (twist ?? 0) / (offset * OffsetOf(j));
            }
        }

        return new(slopes, curvature, free, IsFresh: true);
    }

    /// <summary>How the logarithm of one of the four parameters changes along each free axis.</summary>
    public double[] Sensitivities(int parameter)
    {
        double LogOf(Trial trial) => Math.Log(trial.Parameters.ToArray()[parameter]);
        return Array.ConvertAll(free, i => (LogOf(neighbours[i]!) - LogOf(Centre)) / OffsetOf(i));
    }

    private double SpanOf(int i) => earlier is not null && earlier.Free.Contains(i)
        ? Math.Clamp(ShareOfError / Math.Sqrt(Math.Abs(earlier.Curvature[i, i])), ShortestSpan, LongestSpan)
        : FirstSpan;

    private double OffsetOf(int i) => neighbours[i]!.Point[i] - Centre.Point[i];

    private double SlopeOf(int i, double curvature) =>
        ((neighbours[i]!.Value - Centre.Value) / OffsetOf(i)) + (curvature * OffsetOf(i) / 2);

    private Trial? Along(int i, double offset)
    {
        double[] point = [.. Centre.Point];
        point[i] += offset;
        return axes[i].Clamp(point[i]) == point[i] ? evaluate(point) : null;
    }
}
