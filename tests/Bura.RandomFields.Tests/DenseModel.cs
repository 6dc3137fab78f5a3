using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Bura.RandomFields.Tests;

/// <summary>
/// The exact model on a small mesh, from all the eigenvectors, and kriging by the textbook's formulas.
/// </summary>
internal sealed class DenseModel
{
    private readonly Mesh mesh;
    private readonly Matrix<double> modes;
    private readonly double[] eigenvalues;

    public DenseModel(Mesh mesh, Func<Position, DiffusionTensor> diffusion = null)
    {
        this.mesh = mesh;
        var problem = new MeshProblem(mesh).Neumann(_ => 0);
        var discrete = (diffusion is null ? problem : problem.AnisotropicDiffusion(diffusion))
            .Assemble(MassMatrix.Lumped).Operator;
        var scale = Matrix<double>.Build.DenseOfDiagonalVector(Dense(discrete.Mass).Diagonal().PointwisePower(-0.5));
        var spectrum = (scale * Dense(discrete.Stiffness) * scale).Evd(Symmetricity.Symmetric);
        modes = Matrix<double>.Build.DenseOfColumnArrays(
            (scale * spectrum.EigenVectors).ToColumnArrays().Select(mode => discrete.ToVertexValues(mode)));

        // The mesh is connected, so the first is exactly zero.
        eigenvalues = [0, .. spectrum.EigenValues.Skip(1).Select(value => value.Real)];
    }

    /// <summary>Changes each mode's variance by a factor, which depends on its eigenvalue of I + A/κ².</summary>
    public Func<double, double> Distortion { get; set; } = _ => 1;

    public Matrix<double> Covariance(double nu, double range, double sigma)
    {
        double kappa = Math.Sqrt(8 * nu) / range, half = mesh.Dimension / 2.0;
        double g = sigma * sigma * SpecialFunctions.Gamma(nu + half) / SpecialFunctions.Gamma(nu)
            * Math.Pow(4 * Math.PI / (kappa * kappa), half);
        double[] weights = [.. eigenvalues.Select(lambda => 1 + (lambda / (kappa * kappa)))
            .Select(k => g * Distortion(k) * Math.Pow(k, -nu - half))];
        return (modes * Matrix<double>.Build.DiagonalOfDiagonalArray(weights)).TransposeAndMultiply(modes);
    }

    public Answer Krige(
        KnownParameters p, Position[] sites, double[] values, Position[] targets, params Func<Position, double>[] terms)
    {
        Matrix<double> sigma = Covariance(p.Smoothness.Value, p.Range.Value, p.Sigma.Value);
        Matrix<double> b = Interpolation(sites), a = Interpolation(targets);
        Matrix<double> Design(Position[] points) =>
            Matrix<double>.Build.Dense(points.Length, terms.Length, (i, j) => terms[j](points[i]));
        var noise = Matrix<double>.Build.DenseDiagonal(sites.Length, p.Noise.Value * p.Noise.Value);
        var v = ((b * sigma).TransposeAndMultiply(b) + noise).Cholesky();
        Matrix<double> x = Design(sites), cross = (b * sigma).TransposeAndMultiply(a), weights = v.Solve(cross);
        var y = Vector<double>.Build.Dense(values);
        var betaCovariance = x.TransposeThisAndMultiply(v.Solve(x)).Inverse();
        Vector<double> beta = betaCovariance * x.TransposeThisAndMultiply(v.Solve(y)), rest = y - (x * beta);
        var left = Design(targets) - weights.TransposeThisAndMultiply(x);
        var covariance = (a * sigma).TransposeAndMultiply(a) - cross.TransposeThisAndMultiply(weights)
            + (left * betaCovariance).TransposeAndMultiply(left);
        return new(
            -(v.DeterminantLn + (sites.Length * Math.Log(2 * Math.PI)) + (rest * v.Solve(rest))) / 2,
            (Design(targets) * beta) + weights.TransposeThisAndMultiply(rest),
            covariance,
            beta,
            betaCovariance.Diagonal().PointwiseSqrt());
    }

    private static Matrix<double> Dense(SymmetricMatrix matrix) => Matrix<double>.Build.DenseOfColumnArrays(
        Matrix<double>.Build.DenseIdentity(matrix.Size).ToColumnArrays().Select(unit =>
        {
            var column = new double[matrix.Size];
            matrix.Multiply(unit, column);
            return column;
        }));

    private Matrix<double> Interpolation(Position[] points)
    {
        MeshPoints located = mesh.Locate(points);
        return Matrix<double>.Build.DenseOfColumnArrays(
            Matrix<double>.Build.DenseIdentity(mesh.VertexCount).ToColumnArrays()
                .Select(unit => located.Interpolate(unit)));
    }

    public sealed record Answer(
        double LogLikelihood,
        Vector<double> Mean,
        Matrix<double> Covariance,
        Vector<double> Coefficients,
        Vector<double> Errors);
}
