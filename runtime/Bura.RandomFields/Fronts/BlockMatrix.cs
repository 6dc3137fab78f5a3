using System.Runtime.CompilerServices;
using Bura.RandomFields.Dense;

namespace Bura.RandomFields.Fronts;

/// <summary>
/// A symmetric matrix with several unknowns at each vertex. The block of entry e of the tree is
/// diag(sign (high · High[e] + low · Low[e])) + Coupling[e] · weight weightᵀ, over the components z.
/// </summary>
/// <remarks>
/// With mixed signs, the weighted sum of the components is far smaller than they are, and the selected inverse would
/// lose it to rounding. So it is made an unknown itself: v = z₀ + Σ shareⱼ zⱼ takes the place of z₀, where shareⱼ is
/// weightⱼ/weight₀. That changes no pivot.
/// </remarks>
internal sealed record BlockMatrix(Component[] Components, double[] High, double[] Low, double[]? Coupling = null)
{
    // They are all zero where the unknowns are the components themselves, and the first always is.
    private readonly double[] shares = SharesOf(Components);

    /// <summary>The weights of the unknowns in the components' weighted sum.</summary>
    public double[] Weights { get; } =
        [.. Components.Zip(SharesOf(Components), (component, share) => share == 0 ? component.Weight : 0)];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public unsafe void Write(int entry, Block block)
    {
        double[] weights = Weights;
        double coupling = Coupling is null ? 0 : Coupling[entry], first = Prior(0, entry);
        for (int j = 0; j < weights.Length; j++)
        {
            // z₀ = v − Σ shareⱼ zⱼ brings the first prior into every entry.
            double* column = block.At(0, j);
            double ofFirst = j == 0 ? first : -shares[j] * first;
            for (int i = 0; i < weights.Length; i++)
            {
                column[i] = (coupling * weights[j] * weights[i]) - (shares[i] * ofFirst);
            }

            column[0] += ofFirst;
            column[j] += j == 0 ? 0 : Prior(j, entry);
        }
    }

    /// <summary>Solves for the components, given a load on them and a solver in the unknowns.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Solve(double[] load, Func<double[], double[]> solve)
    {
        double[] x = [.. load];
        for (int first = 0; first < x.Length; first += shares.Length)
        {
            for (int j = 1; j < shares.Length; j++)
            {
                x[first + j] -= shares[j] * x[first];
            }
        }

        x = solve(x);
        for (int first = 0; first < x.Length; first += shares.Length)
        {
            for (int j = 1; j < shares.Length; j++)
            {
                x[first] -= shares[j] * x[first + j];
            }
        }

        return x;
    }

    private static double[] SharesOf(Component[] components) => components[^1].Sign < 0
        ? [0, .. components[1..].Select(component => component.Weight / components[0].Weight)]
        : new double[components.Length];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Prior(int index, int entry)
    {
        ref readonly Component component = ref Components[index];
        return component.Sign * ((component.High * High[entry]) + (component.Low * Low[entry]));
    }
}
