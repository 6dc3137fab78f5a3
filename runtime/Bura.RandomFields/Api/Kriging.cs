using Bura.Discretization;
using Bura.RandomFields.Fitting;
using Bura.RandomFields.Inference;
using Bura.RandomFields.Model;

namespace Bura.RandomFields;

/// <summary>
/// A Matérn field and a trend, given noisy observations of their sum: the parameters, the likelihood, and predictions
/// and samples at any points. For one thread at a time.
/// </summary>
public sealed class Kriging : IDisposable
{
    private readonly Posterior posterior;
    private readonly ResultWarning[] warnings;
    private bool isDisposed;

    private Kriging(Posterior posterior, FitResult fit, KnownParameters known, IEnumerable<ResultWarning> warnings)
    {
        this.posterior = posterior;
        double?[] given = [known.Smoothness, known.Range, known.Sigma, known.Noise];
        double[] values = fit.Parameters.ToArray();
        Estimate Of(int i) =>
            new(Parameters.Names[i], values[i], given[i] is null ? fit.StandardErrors[i] : 0, given[i] is null);
        (Smoothness, Range, Sigma, Noise) = (Of(0), Of(1), Of(2), Of(3));
        (Trend, IsConverged, this.warnings) = (posterior.Coefficients(), fit.IsConverged, [.. warnings]);
    }

    /// <summary>Matérn's ν.</summary>
    public Estimate Smoothness { get; }

    /// <summary>The distance at which the correlation has fallen to about 0.14, in the mesh's units.</summary>
    public Estimate Range { get; }

    /// <summary>The field's standard deviation.</summary>
    public Estimate Sigma { get; }

    /// <summary>The standard deviation of each observation's error.</summary>
    public Estimate Noise { get; }

    /// <summary>The constant, the slopes and the covariates' coefficients, by generalised least squares.</summary>
    public IReadOnlyList<Estimate> Trend { get; }

    /// <summary>The logarithm of the data's density at these parameters and coefficients.</summary>
    public double LogLikelihood => posterior.LogLikelihood;

    /// <summary>The degree of the rational approximation. It is 0 for a whole exponent.</summary>
    public int Degree => posterior.Degree;

    /// <summary>ε: each variance is within a factor 1 ± ε of the exact model's on this mesh.</summary>
    /// <remarks>It includes an estimate of rounding, which the first prediction checks and may raise.</remarks>
    public double CovarianceError => posterior.CovarianceError;

    /// <summary>False if the search stopped short of a maximum. <see cref="Warnings"/> then says why.</summary>
    public bool IsConverged { get; }

    /// <summary>A parameter on a limit, a mesh that does not suit the range, and the like.</summary>
    public IReadOnlyList<ResultWarning> Warnings =>
        [.. warnings, .. FieldWarnings.OfError(CovarianceError, posterior.Tolerance)];

    /// <summary>Finds the parameters that are not known by maximum likelihood, and conditions on the data.</summary>
    /// <param name="mesh">It must hold every point, observed or predicted. <see cref="FieldMesh"/> makes one.</param>
    /// <param name="observations">The data.</param>
    /// <param name="known">The parameters that are not to be fitted; by default, none.</param>
    /// <param name="options">The tolerance, the diffusion, the threads and the progress.</param>
    /// <exception cref="InvalidInputException">
    /// A point is outside the mesh, the data are too few or constant, the trend's terms are collinear, or a parameter
    /// is out of range or beyond double precision.
    /// </exception>
    /// <exception cref="InsufficientMemoryException">The factor does not fit.</exception>
    public static Kriging Fit(
        Mesh mesh, Observations observations, KnownParameters? known = null, FieldOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(mesh);
        ArgumentNullException.ThrowIfNull(observations);
        known ??= new();
        known.Validate();
        options ??= new();
        options.Validate();
        var laplacian = new Laplacian(mesh, options);
        var system = new LatentSystem(laplacian, new Sites(laplacian, observations.Points, "Observation"));
        try
        {
            var regression = new Regression(observations, mesh);
            var scales = DataScales.Of(mesh, system.Sites, observations.Points, regression.Spread);
            FitResult fit = new LikelihoodFit(system, regression, scales, known, options).Run();
            var posterior = new Posterior(system, regression, fit.Parameters, options.Tolerance);
            return new(posterior, fit, known, [
                .. fit.Warnings,
                .. FieldWarnings.OfNoise(known.Noise, fit.Parameters.Noise),
                .. FieldWarnings.OfRange(fit.Parameters.Range, scales.MeshSpacing, mesh)]);
        }
        catch
        {
            system.Dispose();
            throw;
        }
    }

    /// <summary>The mean and standard deviation of trend plus field. The first call inverts the precision.</summary>
    /// <param name="points">Any points on the mesh.</param>
    /// <param name="covariates">Each covariate of the observations, with one value for each of these points.</param>
    /// <exception cref="InvalidInputException">A point is outside the mesh, or a covariate is missing.</exception>
    public Prediction Predict(ReadOnlySpan<Position> points, params (string Name, double[] Values)[] covariates)
    {
        ObjectDisposedException.ThrowIf(isDisposed, this);
        return posterior.Predict(points.ToArray(), covariates);
    }

    /// <summary>Samples of trend plus field, given the data. Each has one value for each point.</summary>
    /// <param name="points">Any points on the mesh.</param>
    /// <param name="count">How many samples. Asking for more leaves the first ones as they were.</param>
    /// <param name="seed">The same seed gives the same fields, at whichever points they are asked for.</param>
    /// <param name="covariates">Each covariate of the observations, with one value for each of these points.</param>
    /// <inheritdoc cref="Predict" path="/exception"/>
    public double[][] Sample(
        ReadOnlySpan<Position> points, int count, long seed, params (string Name, double[] Values)[] covariates)
    {
        ObjectDisposedException.ThrowIf(isDisposed, this);
        return count >= 0
            ? posterior.Sample(points.ToArray(), covariates, count, seed)
            : throw InvalidInputException.Because(InputFault.BadSetting, $"The count is {count}. Give 0 or more.");
    }

    /// <summary>Frees the factor.</summary>
    public void Dispose()
    {
        isDisposed = true;
        posterior.Dispose();
    }
}
