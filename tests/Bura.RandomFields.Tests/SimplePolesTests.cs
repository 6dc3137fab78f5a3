using Bura.RandomFields.Inference;
using Bura.RandomFields.Model;
using static Bura.RandomFields.Tests.Cases;

namespace Bura.RandomFields.Tests;

/// <summary>
/// The cheaper covariance of a search, on the pattern that joins only the corners of cells with data.
/// </summary>
public class SimplePolesTests
{
    private const int Degree = 10;

    [Theory]
    [InlineData("holed", 1.001, 0.5, 0.2)]
    [InlineData("holed", 1.3, 0.5, 1e-3)]
    [InlineData("holed", 1.97, 0.3, 0.2)]
    [InlineData("sphere", 1.5, 90, 0.05)]
    [InlineData("cube", 0.8, 0.6, 0.2)]
    public void BothFormsHaveTheDenseLikelihoodOfThePartedPoles(
        string shape, double smoothness, double range, double noise)
    {
        Mesh mesh = MeshOf(shape);
        var known = new KnownParameters { Smoothness = smoothness, Range = range, Sigma = 1, Noise = noise };
        var (points, values) = Simulate(mesh, known, 40);
        var laplacian = new Laplacian(mesh, OneThread);
        Covariance plain = Covariance.OfDegree(laplacian, smoothness, range, Degree), parted = plain.WithSimplePoles();
        double parting = 1 - (plain.Diffusivity / parted.Diffusivity);
        Assert.InRange(parting, 1e-4, 0.1);
        Assert.Equal(1, LatentForm.Difference(parted).Rings);

        var dense = new DenseModel(mesh) { Distortion = k => 1 / (1 - (parting * parting / (k * k))) };
        double exact = dense.Krige(known, points, values, points[..1], _ => 1).LogLikelihood;
        foreach (LatentForm form in new[] { LatentForm.Difference(parted), LatentForm.Sum(parted) })
        {
            using var system = new LatentSystem(laplacian, new Sites(laplacian, points, "Point"));
            Assert.True(system.Eliminate(form, noise));
            Assert.Equal(exact, LikelihoodOf(system, new(points, values)), 1e-6);
        }
    }

    // Differences of the likelihood span at least 1e-4 and often 0.03, and a step would pass for curvature.
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void TheLikelihoodHasNoStepAtAWholeExponent(double whole)
    {
        var (points, values) = Simulate(Square, Usual with { Smoothness = whole, Sigma = 1, Noise = 0.15 }, 200);
        var laplacian = new Laplacian(Square, OneThread);
        using var system = new LatentSystem(laplacian, new Sites(laplacian, points, "Point"));
        Covariance Parted(double smoothness) => Covariance.OfDegree(laplacian, smoothness, 0.4, 3).WithSimplePoles();
        double Nearby(double smoothness)
        {
            Assert.True(system.TryFactorNearby(Parted(smoothness), 0.15, 5e-4));
            return LikelihoodOf(system, new(points, values));
        }

        Assert.True(system.TryFactor(Parted(whole - 0.02), 0.15, 5e-4, 5e-4));
        Assert.Equal(Nearby(whole - 1e-6), Nearby(whole + 1e-6), 1e-4);

        // With steps of 1e-4 and a curvature of some tens, the true second difference is below 1e-6.
        Assert.Equal(0, Nearby(whole - 1e-5) - (2 * Nearby(whole - 11e-5)) + Nearby(whole - 21e-5), 1e-4);
    }

    private static double LikelihoodOf(LatentSystem system, Observations data) =>
        ConditionedData.Of(system, new Regression(data, system.Laplacian.Mesh), refines: false).LogLikelihood(1);
}
