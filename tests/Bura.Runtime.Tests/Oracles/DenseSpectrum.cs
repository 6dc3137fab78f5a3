using MathNet.Numerics.LinearAlgebra;

namespace Bura.Tests;

/// <summary>Functions of M⁻¹S from Math.NET's dense eigendecomposition.</summary>
internal sealed class DenseSpectrum
{
    private readonly Matrix<double> root, vectors;

    /// <summary>
    /// Decomposes the inverse of the operator plus <paramref name="shift"/>. A dense eigensolver's error is relative to
    /// the largest eigenvalue, and this way that is the end of the spectrum that a negative power depends on.
    /// </summary>
    public DenseSpectrum(SymmetricMatrix stiffness, SymmetricMatrix? mass = null, double shift = 0)
    {
        var m = mass is null ? Matrix<double>.Build.DenseIdentity(stiffness.Size) : Dense(mass);
        root = m.Cholesky().Factor;
        var inverse = root.TransposeThisAndMultiply((Dense(stiffness) + (shift * m)).Cholesky().Solve(root));
        var decomposition = ((inverse + inverse.Transpose()) / 2).Evd(Symmetricity.Symmetric);
        vectors = decomposition.EigenVectors;
        Eigenvalues =
        [
            .. decomposition
                .EigenValues.Select(value => (1 / value.Real) - shift)
                .Select(value => value < 1e-10 * shift ? 0 : value),
        ];
    }

    public double[] Eigenvalues { get; }

    public static Matrix<double> Dense(SymmetricMatrix matrix) =>
        Matrix<double>.Build.Dense(matrix.Size, matrix.Size, (i, j) => matrix[i, j]);

    public double[] Apply(Func<double, double> function, double[] f)
    {
        var modes = vectors.TransposeThisAndMultiply(root.TransposeThisAndMultiply(Vector<double>.Build.Dense(f)));
        double[] x = [.. vectors * modes.MapIndexed((i, value) => function(Eigenvalues[i]) * value)];
        for (int i = x.Length - 1; i >= 0; i--)
        {
            for (int j = i + 1; j < x.Length; j++)
            {
                x[i] -= root[j, i] * x[j];
            }

            x[i] /= root[i, i];
        }

        return x;
    }

    public double[] Solve(double alpha, double reaction, double[] f) =>
        Apply(lambda => lambda == 0 && reaction == 0 && alpha > 0 ? 0 : 1 / (Math.Pow(lambda, alpha) + reaction), f);

    public double Norm(double[] x) => root.TransposeThisAndMultiply(Vector<double>.Build.Dense(x)).L2Norm();

    public double RelativeError(double[] exact, double[] computed) =>
        Norm([.. exact.Zip(computed, (x, y) => x - y)]) / Norm(exact);
}
