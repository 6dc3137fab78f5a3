using Bura.RandomFields.Fronts;
using Bura.RandomFields.Inputs;
using Bura.RandomFields.Model;

namespace Bura.RandomFields.Inference;

/// <summary>The variances at the nodes for σ = 1, with no data.</summary>
internal static class PriorVariances
{
    /// <summary>Without data the components are independent, so each is inverted by itself.</summary>
    public static (double[] Variances, double Rounding) Of(Laplacian laplacian, Covariance covariance, double tolerance)
    {
        using var system = new LatentSystem(laplacian, new Sites(laplacian, [], "Point"));
        (double[] Variances, double Rounding) best = ([], double.PositiveInfinity);
        foreach (LatentForm? form in new[] { LatentForm.Difference(covariance), LatentForm.Sum(covariance) })
        {
            if (form is not null && best.Rounding > LatentSystem.RoundingShare * tolerance)
            {
                var found = SumOver(form, system);
                best = found.Rounding < best.Rounding ? found : best;
            }
        }

        return best.Rounding <= LatentSystem.MostRounding ? best : throw FieldChecks.BeyondDoubles();
    }

    private static (double[] Variances, double Rounding) SumOver(LatentForm form, LatentSystem system)
    {
        double[] sum = new double[system.Laplacian.Size], errors = new double[sum.Length];
        foreach (Component component in form.Components)
        {
            double rounding = system.Factor(form with { Components = [component with { Sign = 1 }] }, noise: 1);
            if (!double.IsFinite(rounding))
            {
                return (sum, rounding);
            }

            double[] covariances = system.Covariances();
            for (int node = 0; node < sum.Length; node++)
            {
                double variance = covariances[system.Tree.EntryOf(node, node)];
                sum[node] += component.Sign * variance;
                errors[node] += rounding * variance;
            }
        }

        return (sum, errors.Zip(sum, (error, value) => value > 0 ? error / value : double.PositiveInfinity).Max());
    }
}
