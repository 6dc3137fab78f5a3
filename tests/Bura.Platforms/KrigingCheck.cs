using Bura.Discretization;
using Bura.RandomFields;

namespace Bura.Platforms;

/// <summary>Krigs on a tube, and compares with the exact covariance, conditioned on one value after another.</summary>
internal static class KrigingCheck
{
    private const double Smoothness = 0.7, Range = 6, Noise = 0.3, Tolerance = 1e-6;
    private const int Observed = 12, Predicted = 6;

    public static void Run(Verdict verdict)
    {
        Mesh mesh = Tube.Triangulate();
        int[] vertices = [.. Enumerable.Range(0, Observed + Predicted).Select(i => 67 * i % mesh.VertexCount)];
        Position[] points = Array.ConvertAll(vertices, mesh.GetVertex);
        double[] values = [.. Enumerable.Range(1, Observed).Select(i => Math.Sin(i))];

        using var kriging = Kriging.Fit(
            mesh,
            new Observations(points.AsSpan(0, Observed), values, Trend.None),
            new KnownParameters { Smoothness = Smoothness, Range = Range, Sigma = 1, Noise = Noise },
            new FieldOptions { Tolerance = Tolerance, Threads = 2 });
        Prediction found = kriging.Predict(points);
        var (mean, covariance, logLikelihood) = Condition(vertices, values);

        // Covariances within 1 ± ε move the log likelihood by about nε, and the mean by √n ε deviations.
        double error = Math.Abs(kriging.LogLikelihood - logLikelihood) / Observed;
        for (int i = 0; i < points.Length; i++)
        {
            double variance = covariance[i][i];
            error = Math.Max(error, Math.Abs((Math.Pow(found.StandardDeviation[i], 2) / variance) - 1));
            error = Math.Max(error, Math.Abs(found.Mean[i] - mean[i]) / Math.Sqrt(Observed * variance));
        }

        verdict.Require("kriging", error, found.CovarianceError, Tolerance);
    }

    private static (double[] Mean, double[][] Covariance, double LogLikelihood) Condition(
        int[] vertices, double[] values)
    {
        var mean = new double[vertices.Length];
        double[][] covariance = Array.ConvertAll(
            vertices, first => Array.ConvertAll(vertices, second => Tube.Covariance(first, second, Smoothness, Range)));
        double logLikelihood = 0;
        for (int k = 0; k < values.Length; k++)
        {
            double[] cross = [.. covariance[k]];
            double surprise = values[k] - mean[k], variance = cross[k] + (Noise * Noise);
            logLikelihood -= (Math.Log(2 * Math.PI * variance) + (surprise * surprise / variance)) / 2;
            for (int i = 0; i < mean.Length; i++)
            {
                mean[i] += cross[i] * surprise / variance;
                for (int j = 0; j < mean.Length; j++)
                {
                    covariance[i][j] -= cross[i] * cross[j] / variance;
                }
            }
        }

        return (mean, covariance, logLikelihood);
    }
}
