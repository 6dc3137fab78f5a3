using Bura.RandomFields.Fronts;
using Bura.RandomFields.Inputs;
using Bura.Vectorization;

namespace Bura.RandomFields.Model;

/// <summary>Products with a covariance, and samples of it, from the factors of C K and each C (K + σ).</summary>
internal sealed class Prior : IDisposable
{
    private readonly Laplacian laplacian;
    private readonly Covariance covariance;
    private readonly BlockFactor plain;
    private readonly BlockFactor[] shifted;

    public Prior(Laplacian laplacian, Covariance covariance)
    {
        (this.laplacian, this.covariance) = (laplacian, covariance);
        Stencil stencil = laplacian.StencilOf(1);
        double[] high = stencil.Entries(1, covariance.Diffusivity), low = stencil.Entries(0, covariance.Diffusivity);
        plain = Factor(0);
        shifted = Array.ConvertAll(covariance.Shifts, Factor);

        BlockFactor Factor(double shift)
        {
            BlockFactor factor = stencil.NewFactor();
            bool isFactored = factor.Factor(new([new(1, 1, shift, 0)], high, low));
            factor.Trim();
            return isFactored ? factor : throw FieldChecks.BeyondDoubles();
        }
    }

    public double[] Multiply(double[] x)
    {
        double[] sum = [.. x.Select((value, node) => covariance.Constant * value / laplacian.Masses[node])];
        for (int j = 0; j < shifted.Length; j++)
        {
            Vectors.Combine(covariance.Weights[j], shifted[j].Solve(x), 1, sum, sum);
        }

        return Smooth(sum, covariance.Power);
    }

    /// <summary>Smoothing a sample once multiplies its covariance by K⁻², so an odd power needs more care.</summary>
    public double[] Sample(NormalNumbers gaussian)
    {
        bool isOdd = covariance.Power % 2 == 1;
        var sum = new double[laplacian.Size];
        Vectors.Combine(Math.Sqrt(covariance.Constant), isOdd ? Half(plain) : White(), 1, sum, sum);
        for (int j = 0; j < shifted.Length; j++)
        {
            Vectors.Combine(Math.Sqrt(covariance.Weights[j]), isOdd ? OddTerm(j) : Half(shifted[j]), 1, sum, sum);
        }

        return Smooth(sum, covariance.Power / 2);

        double[] Half(BlockFactor factor) => factor.SolveHalf(gaussian.Next(laplacian.Size));

        double[] White() => [.. gaussian.Next(laplacian.Size).Zip(laplacian.Masses, (z, c) => z / Math.Sqrt(c))];

        // K⁻¹(K + σ)⁻¹ = (K + σ)⁻² (I + σK⁻¹).
        double[] OddTerm(int j)
        {
            double[] source = White();
            Vectors.Combine(Math.Sqrt(covariance.Shifts[j]), Half(plain), 1, source, source);
            return shifted[j].Solve(Load(source));
        }
    }

    public void Dispose()
    {
        plain.Dispose();
        Array.ForEach(shifted, factor => factor.Dispose());
    }

    private double[] Load(double[] x) => [.. x.Zip(laplacian.Masses, (value, mass) => value * mass)];

    private double[] Smooth(double[] x, int times) => times == 0 ? x : Smooth(plain.Solve(Load(x)), times - 1);
}
