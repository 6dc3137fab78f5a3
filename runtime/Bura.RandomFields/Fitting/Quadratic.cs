using Bura.RandomFields.Inference;

namespace Bura.RandomFields.Fitting;

/// <summary>The gain Slopes · s − sᵀ Curvature s / 2 that a step s is expected to bring.</summary>
/// <param name="Slopes">The gradient.</param>
/// <param name="Curvature">The Hessian's negative. It need not be definite.</param>
/// <param name="Free">The axes that may move. The others press against a limit.</param>
/// <param name="IsFresh">Whether the curvature was measured here, and not at an earlier point.</param>
internal sealed record Quadratic(double[] Slopes, double[,] Curvature, int[] Free, bool IsFresh)
{
    // On a face of a box, each coordinate lies within its limits, on the lower one, or on the upper one.
    private const int Within = 0, OnLower = 1, Places = 3;

    public double GainOf(double[] step) =>
        Free.Sum(i => step[i] * (Slopes[i] - (Free.Sum(j => Curvature[i, j] * step[j]) / 2)));

    /// <summary>The best step in a box around zero. It is stationary on some face, and there are at most 27.</summary>
    public double[] BestStep(double[] lower, double[] upper)
    {
        var best = new double[Slopes.Length];
        for (int face = 0; face < Math.Pow(Places, Free.Length); face++)
        {
            double[]? step = StationaryOn(face, lower, upper);
            if (step is not null && Free.All(i => step[i] >= lower[i] && step[i] <= upper[i]))
            {
                best = GainOf(step) > GainOf(best) ? step : best;
            }
        }

        return best;
    }

    /// <summary>Null unless the curvature is positive definite on these axes.</summary>
    public SmallCholesky? Factor(IReadOnlyList<int> axes) =>
        SmallCholesky.Of(axes.Count, (i, j) => Curvature[axes[i], axes[j]]);

    private double[]? StationaryOn(int face, double[] lower, double[] upper)
    {
        var step = new double[Slopes.Length];
        var inner = new List<int>();
        foreach (int i in Free)
        {
            (face, int place) = Math.DivRem(face, Places);
            if (place == Within)
            {
                inner.Add(i);
            }
            else
            {
                step[i] = place == OnLower ? lower[i] : upper[i];
            }
        }

        double[]? solved = Factor(inner)?.Solve(
            [.. inner.Select(i => Slopes[i] - Free.Sum(j => Curvature[i, j] * step[j]))]);
        for (int k = 0; solved is not null && k < inner.Count; k++)
        {
            step[inner[k]] = solved[k];
        }

        return solved is null ? null : step;
    }
}
