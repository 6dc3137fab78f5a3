using Bura.RandomFields.Inference;
using Bura.RandomFields.Inputs;
using Bura.RandomFields.Model;

namespace Bura.RandomFields.Fitting;

/// <summary>Maximum likelihood: a scan for a start, a search at a low degree, and the last steps in full.</summary>
internal sealed class LikelihoodFit
{
    // The first search takes the degree for an error that the data can hardly see, and stops this far from its top.
    private const double RoughErrorForFew = 0.5, RoughErrorForMany = 0.15, RoughGain = 0.5;

    // With so many observations a likelihood takes seconds, and the first search's curvature serves the last one.
    private const int Many = 10_000;

    // An error ε puts the model at a divergence of at most nε²/4. This one moves no estimate by a third of its error.
    private const double HarmlessDivergence = 0.05;

    // A tapered approximation of lower degree cannot see the range.
    private const int LeastTaperedDegree = 2;

    // The last one stops when so little is left to gain: a twentieth of a standard error, or for large data, whose
    // likelihood the approximation changes by far more, up to half of one.
    private const double LeastGain = 1e-3, GainPerObservation = 1e-6, MostGain = 0.1;

    // After so many retreats the range is 1/3,000 of what it was.
    private const int MostRetreats = 20;

    private readonly LatentSystem system;
    private readonly Regression regression;
    private readonly DataScales scales;
    private readonly KnownParameters known;
    private readonly FieldOptions options;
    private readonly SearchSpace space;
    private readonly Likelihood likelihood;

    public LikelihoodFit(
        LatentSystem system, Regression regression, DataScales scales, KnownParameters known, FieldOptions options)
    {
        (this.system, this.regression, this.known, this.options) = (system, regression, known, options);
        (this.scales, space) = (scales, new SearchSpace(known, scales));

        // On a line a second ring costs less than another term.
        bool partsPoles = scales.Dimension > 1 && options.Tolerance >= FieldOptions.DefaultTolerance;
        likelihood = new Likelihood(system, regression, space) { PartsPoles = partsPoles };
    }

    public FitResult Run()
    {
        if (known is { Smoothness: { } smoothness, Range: { } range, Sigma: { } sigma, Noise: { } noise })
        {
            double least = SearchSpace.LeastKnownNoise * sigma;
            return new(new(smoothness, range, sigma, Math.Max(noise, least)), [], true, []);
        }

        RequireEnoughData();
        var search = new TrustRegionSearch(space.Axes, likelihood, Report);
        bool isConverged = Search(search);
        Trial best = search.Around.Centre;
        var review = new FitReview(space, search, system.Sites.Count);
        FitResult result = review.Conclude(isConverged, lackedMemory: likelihood.Shortage is not null);
        bool isDegenerate = space.TiesNoiseToSigma(best.Point) && likelihood.GainOfLessNoise(best) > RoughGain;
        return isDegenerate ? WithNoiseHeld(result.Parameters.Noise) : result;
    }

    /// <returns>Whether it converged.</returns>
    private bool Search(TrustRegionSearch search)
    {
        double gain = Math.Min(MostGain, LeastGain + (GainPerObservation * system.Sites.Count));
        bool areMany = system.Sites.Count >= Many;
        bool tapers = areMany && system.Laplacian.IsEven && scales.Dimension > 1;
        double tolerance = SearchTolerance();
        SearchApproximation Rough(double[] at) => tapers
            ? new(Math.Min(LeastTaperedDegree, DegreeAt(at, tolerance)), IsTapered: true)
            : new(DegreeAt(at, areMany ? RoughErrorForMany : RoughErrorForFew));
        SearchApproximation Full(double[] at) => DegreeAt(at, tolerance) is var degree && tapers
            ? new(degree > LeastTaperedDegree ? degree - 1 : degree, IsTapered: true)
            : new(degree);

        double[] point = Array.ConvertAll(space.Axes, axis => axis.Clamp(axis.Starts[0]));
        Trial best = Scan(Start(point, Rough(point)));
        if (likelihood.Approximation.Degree < Full(best.Point).Degree)
        {
            search.Climb(best, RoughGain, endsFresh: areMany);
            best = search.Around.Centre;
        }

        bool isConverged;
        do
        {
            bool needsHigherDegree = Full(best.Point).Degree > likelihood.Approximation.Degree;
            best = needsHigherDegree ? Start(best.Point, Full(best.Point)) : best;
            isConverged = search.Climb(best, gain, endsFresh: !areMany);
            best = search.Around.Centre;
        }
        while (Full(best.Point).Degree > likelihood.Approximation.Degree);

        return isConverged;
    }

    /// <summary>Few data cannot see the default error. A tighter one was asked for, and is kept.</summary>
    private double SearchTolerance() => options.Tolerance < FieldOptions.DefaultTolerance
        ? options.Tolerance
        : Math.Max(options.Tolerance, Math.Sqrt(4 * HarmlessDivergence / system.Sites.Count));

    /// <summary>
    /// A row that is entered twice rewards less noise without end. While the noise is a share of sigma, that would
    /// drag sigma down, and the other parameters with it.
    /// </summary>
    private FitResult WithNoiseHeld(double noise)
    {
        FitResult held = new LikelihoodFit(system, regression, scales, known with { Noise = noise }, options).Run();
        ResultWarning[] limit = known.Noise is null ? [FitReview.OnLimit("noise", noise, isLower: true)] : [];
        return held with
        {
            StandardErrors = [.. held.StandardErrors[..^1], double.NaN],
            Warnings = [.. limit, .. held.Warnings],
        };
    }

    private void RequireEnoughData()
    {
        int count = system.Sites.Count, unknowns = regression.Count + known.FreeCount;
        if (count <= unknowns)
        {
            throw InvalidInputException.Because(
                InputFault.TooFewObservations,
                $"Too few observations: {count}, for {unknowns} unknown parameters and coefficients.",
                "Give more data, or the parameters' values.");
        }

        if (regression.IsExact)
        {
            throw InvalidInputException.Because(
                InputFault.ConstantData,
                $"The values are constant, or exactly a trend, so nothing is left to fit a field to.",
                "Check the data, or give all four parameters.");
        }
    }

    /// <summary>Tries each axis's other starts in turn.</summary>
    private Trial Scan(Trial best)
    {
        for (int i = 0; i < space.Axes.Length; i++)
        {
            foreach (double start in space.Axes[i].Starts[1..])
            {
                double[] point = [.. best.Point];
                point[i] = space.Axes[i].Clamp(start);
                best = likelihood.At(point, isNeighbour: false) is { } trial && trial.Value > best.Value ? trial : best;
            }
        }

        return best;
    }

    private Trial Start(double[] point, SearchApproximation approximation)
    {
        likelihood.Approximation = approximation;
        for (int retreat = 0; retreat < MostRetreats; retreat++, point = space.Retreat(point))
        {
            if (likelihood.At(point, isNeighbour: false) is { } trial)
            {
                return trial;
            }
        }

        throw (Exception?)likelihood.Shortage ?? FieldChecks.BeyondDoubles();
    }

    // Degree 0 rounds the exponent, so it would hide the smoothness from the search.
    private int DegreeAt(double[] point, double tolerance)
    {
        Parameters parameters = space.At(point);
        int degree = Covariance.Within(system.Laplacian, parameters.Smoothness, parameters.Range, tolerance).Degree;
        return known.Smoothness is null ? Math.Max(1, degree) : degree;
    }

    private void Report(Trial trial) => options.Progress?.Report(new FitStep
    {
        Evaluations = likelihood.Evaluations,
        Degree = likelihood.Approximation.Degree,
        LogLikelihood = trial.Value,
        Smoothness = trial.Parameters.Smoothness,
        Range = trial.Parameters.Range,
        Sigma = trial.Parameters.Sigma,
        Noise = trial.Parameters.Noise,
    });
}
