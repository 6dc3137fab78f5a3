using System.Numerics;
using MathNet.Numerics.IntegralTransforms;

namespace Bura.Samples;

/// <summary>
/// Exact functions of the finite-difference Dirichlet Laplacian on the unit interval, square or cube, whose
/// eigenvectors are sines.
/// </summary>
internal static class SineTransform
{
    /// <summary>Applies function(−Δₕ) to values on a grid with so many unknowns along each axis.</summary>
    public static double[] Apply(Func<double, double> function, double[] values, int side)
    {
        double[] modes = [.. values];
        double Eigenvalue(int k) => Math.Pow(2 * (side + 1) * Math.Sin(Math.PI * k / (2 * (side + 1))), 2);
        double[] eigenvalues = [.. Enumerable.Range(1, side).Select(Eigenvalue)];
        Transform(modes, side);
        for (int index = 0; index < modes.Length; index++)
        {
            double eigenvalue = 0;
            for (int stride = 1; stride < modes.Length; stride *= side)
            {
                eigenvalue += eigenvalues[index / stride % side];
            }

            modes[index] *= function(eigenvalue);
        }

        Transform(modes, side);
        return modes;
    }

    /// <summary>
    /// The orthonormal sine transform along every axis, from the Fourier transform of the odd extension. It is its
    /// own inverse.
    /// </summary>
    private static void Transform(double[] values, int side)
    {
        var line = new Complex[2 * (side + 1)];
        for (int stride = 1; stride < values.Length; stride *= side)
        {
            foreach (int start in Enumerable.Range(0, values.Length).Where(index => index / stride % side == 0))
            {
                line[0] = line[side + 1] = 0;
                for (int i = 0; i < side; i++)
                {
                    line[i + 1] = values[start + (i * stride)];
                    line[^(i + 1)] = -line[i + 1];
                }

                Fourier.Forward(line);
                for (int i = 0; i < side; i++)
                {
                    values[start + (i * stride)] = -line[i + 1].Imaginary;
                }
            }
        }
    }
}
