using Bura.Discretization;
using Bura.Discretization.Geometry;
using Bura.RandomFields.Inference;
using Bura.RandomFields.Inputs;
using Bura.RandomFields.Model;

namespace Bura.RandomFields;

/// <summary>
/// A Gaussian field with mean zero and Matérn's covariance, at the vertices of a mesh. The boundary doubles the
/// variance, so the mesh should reach a range beyond the part of interest. For one thread at a time.
/// </summary>
public sealed class MaternField : IDisposable
{
    private readonly Laplacian laplacian;
    private readonly Covariance covariance;
    private readonly Prior prior;
    private readonly double sigma;
    private readonly double[] variances;
    private bool isDisposed;

    /// <summary>Factors what samples and products need, and finds the variances.</summary>
    /// <param name="mesh">A line or network, a plane domain, a surface or a volume.</param>
    /// <param name="smoothness">Matérn's ν, from 0.05 to 3.</param>
    /// <param name="range">The distance √(8ν)/κ, at which the correlation has fallen to about 0.14.</param>
    /// <param name="sigma">The standard deviation, away from the boundary.</param>
    /// <param name="options">The tolerance, the diffusion and the threads.</param>
    /// <exception cref="InvalidInputException">A parameter is out of range, or beyond double precision.</exception>
    public MaternField(Mesh mesh, double smoothness, double range, double sigma = 1, FieldOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(mesh);
        options ??= new();
        options.Validate();
        new KnownParameters { Smoothness = smoothness, Range = range, Sigma = sigma }.Validate();
        (laplacian, this.sigma) = (new Laplacian(mesh, options), sigma);
        covariance = Covariance.Within(laplacian, smoothness, range, options.Tolerance);
        (variances, double rounding) = PriorVariances.Of(laplacian, covariance, options.Tolerance);
        prior = new Prior(laplacian, covariance);
        CovarianceError = covariance.Error + rounding;
        double spacing = FieldWarnings.Spacing(mesh, [.. Enumerable.Range(0, mesh.CellCount)]);
        Warnings =
        [
            .. FieldWarnings.OfRange(range, spacing, mesh),
            .. FieldWarnings.OfError(CovarianceError, options.Tolerance),
        ];
    }

    /// <summary>The degree of the rational approximation. It is 0 for a whole exponent.</summary>
    public int Degree => covariance.Degree;

    /// <summary>
    /// ε: the variance of any combination of the values is within a factor 1 ± ε of the exact model's on this mesh.
    /// </summary>
    public double CovarianceError { get; }

    /// <summary>Whether the mesh suits the range, and whether rounding kept ε above the tolerance.</summary>
    public IReadOnlyList<ResultWarning> Warnings { get; }

    /// <summary>The field at each vertex. The same seed gives the same sample.</summary>
    public double[] Sample(long seed)
    {
        ObjectDisposedException.ThrowIf(isDisposed, this);
        return AtVertices(prior.Sample(new NormalNumbers(seed, stream: 0)), sigma);
    }

    /// <summary>The covariance matrix times a vector, which has one entry for each vertex.</summary>
    /// <exception cref="InvalidInputException">The length is wrong, or an entry is not finite.</exception>
    public double[] MultiplyCovariance(ReadOnlySpan<double> vector)
    {
        ObjectDisposedException.ThrowIf(isDisposed, this);
        Require.Length(vector.Length, laplacian.Mesh.VertexCount, "vertex");
        FieldChecks.RequireFinite(vector, "the vector");
        return AtVertices(prior.Multiply(laplacian.FromVertices(vector)), sigma * sigma);
    }

    /// <summary>The variance at each vertex.</summary>
    public double[] GetVariances() => AtVertices(variances, sigma * sigma);

    /// <summary>Frees the factors.</summary>
    public void Dispose()
    {
        isDisposed = true;
        prior.Dispose();
    }

    private double[] AtVertices(double[] values, double scale) =>
        laplacian.ToVertices(Array.ConvertAll(values, value => scale * value));
}
