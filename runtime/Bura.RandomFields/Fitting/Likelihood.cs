using Bura.RandomFields.Inference;
using Bura.RandomFields.Model;

namespace Bura.RandomFields.Fitting;

/// <summary>The log likelihood at a point of the search, at a fixed degree, where it is smooth.</summary>
internal sealed class Likelihood(LatentSystem system, Regression regression, SearchSpace space) : ILikelihood
{
    // With more rounding in the variances, differences of the likelihood no longer show its curvature.
    private const double MostRounding = 5e-4;

    public SearchApproximation Approximation { get; set; }

    /// <summary>Whether the search may take the liberty of <see cref="SimplePoles"/>.</summary>
    public bool PartsPoles { get; init; }

    public int Evaluations { get; private set; }

    /// <summary>Set if some point was out of reach for lack of memory.</summary>
    public InsufficientMemoryException? Shortage { get; private set; }

    public Trial? At(double[] point, bool isNeighbour) => At(point, space.At(point), isNeighbour);

    /// <summary>What half the noise would gain. Each observation that the others fix exactly adds log 2.</summary>
    public double? GainOfLessNoise(Trial trial)
    {
        Parameters parameters = space.At(trial.Point);
        Trial? quieter = At(trial.Point, parameters with { Noise = parameters.Noise / 2 }, isNeighbour: true);
        return quieter?.Value - trial.Value;
    }

    private Trial? At(double[] point, Parameters parameters, bool isNeighbour)
    {
        if (Condition(parameters, isNeighbour) is not { } conditioned)
        {
            return null;
        }

        if (space.ProfilesSigma)
        {
            double sigma = conditioned.BestSigma;
            parameters = parameters with { Sigma = sigma, Noise = sigma * parameters.Noise };
        }

        double value = conditioned.LogLikelihood(parameters.Sigma);
        return double.IsFinite(value) ? new(point, parameters, value) : null;
    }

    private ConditionedData? Condition(Parameters parameters, bool isNeighbour)
    {
        if (!Covariance.IsInRange(system.Laplacian, parameters.Smoothness, parameters.Range))
        {
            return null;
        }

        Evaluations++;
        Covariance covariance = Approximation.CovarianceOf(system.Laplacian, parameters);
        covariance = PartsPoles ? covariance.WithSimplePoles() : covariance;
        double ratio = parameters.Noise / parameters.Sigma;
        try
        {
            bool isFactored = isNeighbour
                ? system.TryFactorNearby(covariance, ratio, MostRounding)
                : system.TryFactor(covariance, ratio, MostRounding, MostRounding);
            return isFactored ? ConditionedData.Of(system, regression, refines: false) : null;
        }
        catch (InsufficientMemoryException shortage)
        {
            Shortage = shortage;
            return null;
        }
    }
}
