using Bura.RandomFields.Fronts;
using Bura.RandomFields.Model;

namespace Bura.RandomFields.Inference;

/// <summary>The log-determinants of the components' prior precisions, as sums over their factors K + σ.</summary>
internal sealed class Determinants(Laplacian laplacian) : IDisposable
{
    private readonly double ofMasses = laplacian.Masses.Sum(Math.Log);

    // A search often changes only the noise, which the prior does not see.
    private readonly Dictionary<(double Diffusivity, double Shift), double> known = [];
    private BlockFactor? factor;

    /// <summary>NaN if rounding has made a factor singular.</summary>
    public double Of(LatentForm form)
    {
        double diffusivity = form.Covariance.Diffusivity, sum = 0;
        Stencil stencil = laplacian.StencilOf(1);
        double[] high = stencil.Entries(1, diffusivity), low = stencil.Entries(0, diffusivity);
        foreach (Component component in form.Components)
        {
            sum += ofMasses + ((form.Rings - 1) * Shifted(0)) + (component.High == 0 ? 0 : Shifted(component.Low));
        }

        return sum;

        double Shifted(double shift)
        {
            if (!known.TryGetValue((diffusivity, shift), out double value))
            {
                factor ??= stencil.NewFactor();
                bool isFactored = factor.Factor(new([new(1, 1, shift, 0)], high, low));
                known[(diffusivity, shift)] = value = isFactored ? factor.LogDeterminant - ofMasses : double.NaN;
            }

            return value;
        }
    }

    public void Dispose() => factor?.Dispose();
}
