using System.Runtime.CompilerServices;
using Bura.Sparse;
using Bura.Vectorization;

namespace Bura.Shifted;

/// <summary>
/// Solves for the constants of the parts that a small absorption or transfer holds only weakly. A factor or an
/// iteration cannot see that mode, since its eigenvalue is below the rounding of the diagonal; the row sums can.
/// For one thread.
/// </summary>
internal sealed class WeakConstants<T>
    where T : unmanaged, ILanes<T>
{
    // The solvers' shifts are raised to so many roundings of a part's diagonal, where its constants have energy.
    private const double LeastShiftInRoundings = 1000;

    private readonly OrderedPencil ordered;
    private readonly int[] partOf;
    private readonly double[] rowSums;
    private readonly double[] rowMasses;
    private readonly (double Stiffness, double Mass, double Diagonal)[] totals;
    private readonly T[] constants;

    public WeakConstants(OrderedPencil ordered, int[] weakPartOf, double[] userRowSums)
    {
        this.ordered = ordered;
        partOf = new int[ordered.Size];
        rowSums = new double[ordered.Size];
        rowMasses = new double[ordered.Size];
        totals = new (double, double, double)[weakPartOf.Max() + 1];
        constants = new T[totals.Length];
        ordered.Pencil.MultiplyMass(Pencil.Ones(ordered.Size), rowMasses);
        for (int row = 0; row < ordered.Size; row++)
        {
            partOf[row] = weakPartOf[ordered.UserRow(row)];
            rowSums[row] = userRowSums[ordered.UserRow(row)];
            if (partOf[row] != AssemblyFacts.Firm)
            {
                ref var total = ref totals[partOf[row]];
                total.Stiffness += rowSums[row];
                total.Mass += rowMasses[row];
                total.Diagonal += ordered.Pencil.StiffnessDiagonal[row];
            }
        }

        LeastShift = LeastShiftInRoundings * Rounding.Unit * totals.Max(total => total.Diagonal / total.Mass);
    }

    /// <summary>The least shift at which a solver can still factor or iterate.</summary>
    public double LeastShift { get; }

    /// <summary>Adds to the sum the constants that leave the residuals of each part no total.</summary>
    /// <returns>The error that the rounding of the new residuals hides.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Correct(in ShiftLanes<T> lanes, Span<T> residuals, Span<double> sum)
    {
        Array.Clear(constants);
        for (int row = 0; row < partOf.Length; row++)
        {
            if (partOf[row] != AssemblyFacts.Firm)
            {
                constants[partOf[row]] += residuals[row];
            }
        }

        for (int part = 0; part < constants.Length; part++)
        {
            constants[part] /= lanes.Matrix.Diagonal(totals[part].Stiffness, totals[part].Mass);
        }

        T squares = default;
        for (int row = 0; row < partOf.Length; row++)
        {
            if (partOf[row] != AssemblyFacts.Firm)
            {
                T constant = constants[partOf[row]];
                T product = constant * lanes.Matrix.Diagonal(rowSums[row], rowMasses[row]);
                residuals[row] -= product;
                sum[row] += Lanes.Sum(constant * lanes.Weights);
                T magnitude = T.Abs(product) + T.Abs(residuals[row]);
                squares += magnitude / T.Broadcast(ordered.Pencil.MassDiagonal[row]) * magnitude;
            }
        }

        return ordered.Norms.RowRounding * lanes.ErrorFrom(squares);
    }
}
