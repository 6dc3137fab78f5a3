using System.Runtime.CompilerServices;
using Bura.Hypre.Ranks;
using Bura.Hypre.Rows;
using Bura.Vectorization;

namespace Bura.Hypre.Solving;

/// <summary>
/// Residuals in twice the precision of a double. hypre's own product rounds once for each entry of a row, so in a long
/// row it could hide a residual many times the size of the one that it shows.
/// </summary>
internal sealed class DistributedResidual
{
    // Besides the products of S and M, a row's sum has the load, and the two halves of M x times the shift.
    private const int OtherTerms = 3;

    // Squaring a row's value, dividing it, the root, and the steps of the bound itself.
    private const int NormRoundings = 8;

    private readonly Communicator ranks;
    private readonly Halo halo;
    private readonly PlacedRows stiffness;
    private readonly PlacedRows mass;
    private readonly double[] massDiagonal;

    /// <summary>Collective.</summary>
    public DistributedResidual(Communicator ranks, LocalRows stiffnessRows, LocalRows massRows, double[] massDiagonal)
    {
        this.ranks = ranks;
        this.massDiagonal = massDiagonal;
        halo = new Halo(ranks, stiffnessRows, massRows);
        stiffness = new PlacedRows(stiffnessRows, halo.PlacesOf(stiffnessRows));
        mass = new PlacedRows(massRows, halo.PlacesOf(massRows));
    }

    /// <summary>
    /// Collective. Writes load − (S + shift M) x, and measures it in the norm that
    /// <see cref="ShiftedTerms.ErrorFromResidual"/> takes.
    /// The residual may be the load.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ResidualSize Compute(double shift, ReadOnlySpan<double> load, ReadOnlySpan<double> x, Span<double> residual)
    {
        ReadOnlySpan<double> extended = halo.Extend(x);
        double squares = 0, termSquares = 0, lossSquares = 0;
        for (int row = 0; row < residual.Length; row++)
        {
            CompensatedSum<Lanes1> sum = new(new Lanes1(load[row])), minusMassProduct = default;
            double terms = Math.Abs(load[row])
                + stiffness.SubtractRow(row, extended, ref sum)
                + (Math.Abs(shift) * mass.SubtractRow(row, extended, ref minusMassProduct));
            sum.AddProduct(new Lanes1(shift), minusMassProduct);
            residual[row] = sum.Value.Value;

            // A compensated sum of k products errs by one rounding of itself, and γₖ² times the sum of their sizes
            // (Ogita, Rump and Oishi, 2005). Twice that covers the rounding of the sizes.
            double gamma = Rounding.Of(stiffness.Length(row) + (double)mass.Length(row) + OtherTerms);
            double loss = 2 * gamma * gamma * terms;
            squares += residual[row] * residual[row] / massDiagonal[row];
            termSquares += terms * terms / massDiagonal[row];
            lossSquares += loss * loss / massDiagonal[row];
        }

        double roundedUp = 1 + Rounding.Of(stiffness.Rows.Partition.Total + (double)NormRoundings);
        double norm = roundedUp * Math.Sqrt(ranks.Sum(squares));
        double lossNorm = roundedUp * Math.Sqrt(ranks.Sum(lossSquares));
        return new ResidualSize(norm, (Rounding.Unit * norm) + lossNorm, Math.Sqrt(ranks.Sum(termSquares)));
    }

    /// <summary>Rows, with the place of each entry's column in the extended vector.</summary>
    private readonly record struct PlacedRows(LocalRows Rows, int[] Places)
    {
        public int Length(int row) => Rows.Starts[row + 1] - Rows.Starts[row];

        /// <summary>Subtracts a row's products with x from the sum, and returns the total of their sizes.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public double SubtractRow(int row, ReadOnlySpan<double> x, ref CompensatedSum<Lanes1> sum)
        {
            double sizes = 0;
            for (int p = Rows.Starts[row], end = Rows.Starts[row + 1]; p < end; p++)
            {
                double entry = Rows.Values[p], value = x[Places[p]];
                sum.AddProduct(new Lanes1(-entry), new Lanes1(value));
                sizes += Math.Abs(entry * value);
            }

            return sizes;
        }
    }
}
