using Bura.RandomFields.Model;

namespace Bura.RandomFields.Fitting;

/// <summary>The approximation that one part of a search uses.</summary>
/// <param name="Degree">It is fixed, so that the likelihood is smooth.</param>
/// <param name="IsTapered">Whether it serves the likelihood alone, as in <see cref="Covariance.Tapered"/>.</param>
internal readonly record struct SearchApproximation(int Degree, bool IsTapered = false)
{
    public Covariance CovarianceOf(Laplacian laplacian, Parameters parameters) => IsTapered
        ? Covariance.Tapered(laplacian, parameters.Smoothness, parameters.Range, Degree)
        : Covariance.OfDegree(laplacian, parameters.Smoothness, parameters.Range, Degree);
}
