using System.Runtime.CompilerServices;
using Bura.Memory;
using Bura.Sparse;
using Bura.Threading;
using Bura.Vectorization;

namespace Bura.Spectrum;

/// <summary>
/// A matrix N ≤ S with no positive entry off its diagonal, read as a network: conductances −Nᵢⱼ between the rows, and
/// the row sums as links to the ground. For a grid or a graph it is S itself.
/// </summary>
internal sealed class ResistorNetwork(Pencil pencil, double[] entries, double[] ground)
{
    public Pencil Pencil => pencil;

    public static bool HasPositiveEntry(Pencil pencil) => HasEntry(pencil.Stiffness, pencil.Graph, sign: 1);

    /// <param name="pencil">S and M.</param>
    /// <param name="grounding">From <see cref="Grounding"/>, if the rows of S sum to exactly zero.</param>
    /// <param name="loop">The threads.</param>
    /// <returns>Null if the positive entries of S cannot be outweighed, or M has negative ones.</returns>
    public static ResistorNetwork? Below(Pencil pencil, double[]? grounding, RowLoop loop)
    {
        if (HasEntry(pencil.Mass, pencil.Graph, sign: -1))
        {
            return null;
        }

        double[] ground = HugePages.Uninitialized<double>(pencil.Size);
        if (grounding is null || pencil.Assembly?.AnchoredRows is not null)
        {
            loop.For(pencil.Size, (start, end) => SumRows(pencil, start, end, ground));
            loop.Combine(1, ground, grounding is null ? 0 : 1, grounding ?? ground, ground);
        }
        else
        {
            grounding.CopyTo(ground, 0);
        }

        if (!HasPositiveEntry(pencil))
        {
            return new ResistorNetwork(pencil, pencil.Stiffness, ground);
        }

        double[] entries = HugePages.Uninitialized<double>(pencil.Graph.EdgeEnds);
        pencil.Stiffness.AsSpan(0, entries.Length).CopyTo(entries);
        bool isReduced = new LinkReduction(pencil.Graph, entries, ground).TryRemoveAll();
        return isReduced ? new ResistorNetwork(pencil, entries, ground) : null;
    }

    /// <summary>
    /// Some rows of N x, and their part of x·N x. Taking differences first keeps the digits of a smooth x.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Multiply(double[] x, double[] result, int start, int end)
    {
        var (_, starts, columns) = pencil.Graph;
        double[] values = entries;
        double energy = 0;
        for (int row = start; row < end; row++)
        {
            double own = x[row];
            double sum = ground[row] * own;
            for (int p = starts[row], last = starts[row + 1]; p < last; p++)
            {
                sum += values[p] * (x[columns[p]] - own);
            }

            result[row] = sum;
            energy += sum * own;
        }

        return energy;
    }

    /// <summary>Applies Barta's inequality to some rows, and leaves M v in <paramref name="load"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public BartaTest Test(double[] v, double[] load, int start, int end)
    {
        var (_, starts, columns) = pencil.Graph;
        double[] values = entries;
        double[]? masses = pencil.Mass;
        var (bound, energy, squares, diagonalEnergy) = (double.PositiveInfinity, 0.0, 0.0, 0.0);
        for (int row = start; row < end; row++)
        {
            double own = v[row];
            double flow = ground[row] * own;
            double magnitudes = Math.Abs(flow);
            double mass = pencil.MassDiagonal[row] * own;
            for (int p = starts[row], last = starts[row + 1]; p < last; p++)
            {
                double current = values[p] * (v[columns[p]] - own);
                flow += current;
                magnitudes += Math.Abs(current);
                mass += masses is null ? 0 : masses[p] * v[columns[p]];
            }

            // The last term covers whatever underflowed.
            double rounding = Rounding.Of(starts[row + 1] - starts[row] + 1 + PencilNorms.ExtraRoundings);
            double least = flow - (rounding * magnitudes) - Rounding.SmallestNormal;
            double ratio = own > 0 && least > 0 && double.IsNormal(mass) ? least / mass * (1 - rounding) : 0;
            bound = ratio < bound ? ratio : bound;
            energy += own * flow;
            squares += own * mass;
            diagonalEnergy += own * pencil.StiffnessDiagonal[row] * own;
            load[row] = mass;
        }

        return new BartaTest(bound, energy, squares, diagonalEnergy);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool HasEntry(double[]? edges, Graph graph, double sign)
    {
        foreach (double entry in edges.AsSpan(0, edges is null ? 0 : graph.EdgeEnds))
        {
            if (sign * entry > 0)
            {
                return true;
            }
        }

        return false;
    }

    // Rounded down, since less conductance is always safe.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void SumRows(Pencil pencil, int start, int end, double[] sums)
    {
        var (_, starts, _) = pencil.Graph;
        for (int row = start; row < end; row++)
        {
            var sum = default(TwofoldSum);
            sum.Add(pencil.StiffnessDiagonal[row]);
            sum.Add(pencil.DiagonalRemainder?[row] ?? 0);
            for (int p = starts[row], last = starts[row + 1]; p < last; p++)
            {
                sum.Add(pencil.Stiffness[p]);
            }

            sums[row] = sum.Value - (4 * Rounding.Unit * Math.Abs(sum.Value)) - sum.ErrorBound;
        }
    }
}
