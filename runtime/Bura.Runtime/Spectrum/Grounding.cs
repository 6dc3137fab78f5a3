using Bura.NullSpaces;
using Bura.Sparse;

namespace Bura.Spectrum;

/// <summary>
/// Lifts a null space by stiffening one row in each component. By interlacing, the least eigenvalue of the result is
/// at most the least nonzero one of the original, so a proof for a definite matrix serves a singular one.
/// </summary>
internal static class Grounding
{
    /// <summary>What is added to each diagonal entry of S, or null without a null space.</summary>
    /// <param name="ordered">The pencil.</param>
    /// <param name="modes">Its null space, in the user's order.</param>
    /// <param name="merit">Picks the row. One that is central and stiff keeps the two eigenvalues close.</param>
    public static double[]? Of(OrderedPencil ordered, ConstantModes? modes, Func<int, double> merit)
    {
        if (modes is null)
        {
            return null;
        }

        var best = new int[modes.Count];
        Array.Fill(best, -1);
        for (int row = 0; row < ordered.Size; row++)
        {
            int component = modes.ComponentOf(ordered.UserRow(row));
            if (component != ConstantModes.Anchored)
            {
                ref int chosen = ref best[component];
                chosen = chosen < 0 || merit(row) > merit(chosen) ? row : chosen;
            }
        }

        var added = new double[ordered.Size];
        foreach (int row in best)
        {
            added[row] = ordered.Norms.Stiffness * ordered.Pencil.MassDiagonal[row];
        }

        return added;
    }
}
