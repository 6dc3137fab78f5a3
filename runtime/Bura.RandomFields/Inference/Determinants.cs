using Bura.RandomFields.Fronts;
using Bura.RandomFields.Model;

namespace Bura.RandomFields.Inference;

/// <summary>The log-determinants of the components' prior precisions, as sums over their factors K + σ.</summary>
internal sealed class Determinants(Laplacian laplacian) : IDisposable
{
    private readonly double ofMasses = laplacian.Masses.Sum(Math.Log);

    // A search often changes only the noise, which the prior does not see.
    private readonly Dictionary<(double Reach, double Shift), double> known = [];
    private BlockFactor? factor;

    /// <summary>NaN if rounding has made a factor singular.</summary>
    public double Of(LatentForm form)
    {
        double reach = form.Covariance.Reach, sum = 0;
        Stencil stencil = laplacian.StencilOf(1);
        double[] high = stencil.Entries(1, reach), low = stencil.Entries(0, reach);
        foreach (Component component in form.Components)
        {
            sum += ofMasses + ((form.Rings - 1) * Shifted(0)) + (component.High == 0 ? 0 : Shifted(component.Low));
        }

        return sum;

        double Shifted(double shift)
        {
            if (!known.TryGetValue((reach, shift), out double value))
            {
                factor ??= stencil.NewFactor();
                bool isFactored = factor.Factor(new([new(1, 1, shift, 0)], high, low));
                known[(reach, shift)] = value = isFactored ? factor.LogDeterminant - ofMasses : double.NaN;
            }

            return value;
        }
    }

    public void Dispose() => factor?.Dispose();
}
