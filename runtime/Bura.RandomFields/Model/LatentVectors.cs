using System.Runtime.CompilerServices;
using Bura.RandomFields.Fronts;

namespace Bura.RandomFields.Model;

/// <summary>Work on vectors z that hold a form's components side by side at each node.</summary>
internal static class LatentVectors
{
    /// <summary>Q z.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double[] Force(this LatentForm form, Laplacian laplacian, double[] latent)
    {
        int size = form.Components.Length;
        var force = new double[latent.Length];
        for (int c = 0; c < size; c++)
        {
            var low = new double[laplacian.Size];
            for (int node = 0; node < low.Length; node++)
            {
                low[node] = latent[(node * size) + c];
            }

            for (int ring = 1; ring < form.Rings; ring++)
            {
                low = laplacian.MultiplyByK(low, form.Covariance.Diffusivity);
            }

            double[] high = laplacian.MultiplyByK(low, form.Covariance.Diffusivity);
            Component component = form.Components[c];
            for (int node = 0; node < low.Length; node++)
            {
                double sum = (component.High * high[node]) + (component.Low * low[node]);
                force[(node * size) + c] = component.Sign * laplacian.Masses[node] * sum;
            }
        }

        return force;
    }

    /// <summary>Shares a load on the field among the components, by their weights.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double[] Lift(this LatentForm form, double[] load)
    {
        var lifted = new double[load.Length * form.Components.Length];
        int next = 0;
        foreach (double value in load)
        {
            foreach (Component component in form.Components)
            {
                lifted[next++] = component.Weight * value;
            }
        }

        return lifted;
    }

    /// <summary>The field: the components' weighted sum.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double[] Combine(this LatentForm form, double[] latent)
    {
        var field = new double[latent.Length / form.Components.Length];
        for (int node = 0, next = 0; node < field.Length; node++)
        {
            foreach (Component component in form.Components)
            {
                field[node] += component.Weight * latent[next++];
            }
        }

        return field;
    }
}
