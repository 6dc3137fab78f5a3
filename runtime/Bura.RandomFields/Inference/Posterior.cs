using Bura.Discretization;
using Bura.RandomFields.Inputs;
using Bura.RandomFields.Model;
using Bura.Vectorization;

namespace Bura.RandomFields.Inference;

/// <summary>Trend plus field given the data, at settled parameters. It owns the system.</summary>
internal sealed class Posterior : IDisposable
{
    private readonly LatentSystem system;
    private readonly Regression regression;
    private readonly ConditionedData conditioned;
    private readonly Parameters parameters;
    private readonly double[] coefficients;
    private Prior? prior;
    private bool hasTriedSum;

    public Posterior(LatentSystem system, Regression regression, Parameters parameters, double tolerance)
    {
        (this.system, this.regression, this.parameters) = (system, regression, parameters);
        var covariance = Covariance.Within(system.Laplacian, parameters.Smoothness, parameters.Range, tolerance);
        double ratio = parameters.Noise / parameters.Sigma;
        Tolerance = tolerance;
        system.ExpectVariancesAt(system.Sites);
        bool isFactored = system.TryFactor(covariance, ratio, WantedRounding, LatentSystem.MostRounding);
        conditioned = (isFactored ? ConditionedData.Of(system, regression, refines: true) : null)
            ?? throw FieldChecks.BeyondDoubles();
        coefficients = [.. regression.Ordinary.Zip(conditioned.Coefficients, (ordinary, more) => ordinary + more)];
    }

    public double Tolerance { get; }

    public double LogLikelihood => conditioned.LogLikelihood(parameters.Sigma);

    public int Degree => system.Covariance.Degree;

    public double CovarianceError => system.Covariance.Error + system.RoundingError;

    private double WantedRounding => LatentSystem.RoundingShare * Tolerance;

    /// <summary>A term's coefficient is the trend at a row in which that term is 1 and the others are 0.</summary>
    public Estimate[] Coefficients() => [.. regression.Names.Select((name, term) =>
    {
        double[] row = regression.InBasis([.. regression.Names.Select((_, other) => other == term ? 1.0 : 0)]);
        double error = parameters.Sigma * Math.Sqrt(conditioned.Information.InverseForm(row));
        return new Estimate(name, Vectors.Dot(row, coefficients), error, isFitted: true);
    })];

    public Prediction Predict(Position[] points, (string Name, double[] Values)[] covariates)
    {
        var sites = new Sites(system.Laplacian, points, "Point");
        double[][] rows = regression.RowsAt(points, covariates);
        double[] mean = Evaluate(sites, rows, coefficients, conditioned.Field);
        double[] variances = FieldVariances(sites);

        // The trend is uncertain only in what the field would not take up of it.
        double[][] taken = [.. conditioned.TrendFields.Select(sites.Interpolate)];
        for (int point = 0; point < points.Length; point++)
        {
            double[] left = [.. rows[point].Select((value, term) => value - taken[term][point])];
            variances[point] += conditioned.Information.InverseForm(left);
        }

        return system.RoundingError <= LatentSystem.MostRounding && variances.All(variance => variance > 0)
            ? new(mean, Array.ConvertAll(variances, v => parameters.Sigma * Math.Sqrt(v)), CovarianceError)
            : throw FieldChecks.BeyondDoubles();
    }

    /// <summary>Adds to the mean the error that kriging makes on simulated data (Matheron's rule).</summary>
    public double[][] Sample(Position[] points, (string Name, double[] Values)[] covariates, int count, long seed)
    {
        var sites = new Sites(system.Laplacian, points, "Point");
        double[][] rows = regression.RowsAt(points, covariates);
        double[] mean = Evaluate(sites, rows, coefficients, conditioned.Field);
        Prior source = prior ??= new Prior(system.Laplacian, system.Covariance);
        return system.Laplacian.Loop.MapParts(count, index =>
        {
            system.Laplacian.Cancellation.ThrowIfCancellationRequested();

            // Stream 0 is that of a MaternField, which may have simulated the data from the same seed.
            var gaussian = new NormalNumbers(seed, stream: index + 1L);
            double[] field = source.Sample(gaussian), data = system.Sites.Interpolate(field);
            Vectors.Combine(parameters.Noise / parameters.Sigma, gaussian.Next(data.Length), 1, data, data);
            var (trend, error) = conditioned.Separate(system.Smooth(data, refines: true));
            Vectors.Combine(-1, field, 1, error, error);
            double[] sample = [.. mean];
            Vectors.Combine(parameters.Sigma, Evaluate(sites, rows, trend, error), 1, sample, sample);
            return sample;
        });
    }

    public void Dispose()
    {
        system.Dispose();
        prior?.Dispose();
    }

    private static double[] Evaluate(Sites sites, double[][] rows, double[] trend, double[] field) =>
        [.. sites.Interpolate(field).Select((value, point) => value + Vectors.Dot(rows[point], trend))];

    private double[] FieldVariances(Sites sites)
    {
        double before = system.RoundingError;
        double[] variances = system.Variances(sites);
        if (hasTriedSum || system.RoundingError <= Math.Max(before, WantedRounding))
        {
            return variances;
        }

        hasTriedSum = true;
        system.PreferSum();
        return system.Variances(sites);
    }
}
