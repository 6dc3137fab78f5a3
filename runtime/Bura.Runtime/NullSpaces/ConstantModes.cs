using Bura.Ordering;
using Bura.Sparse;
using Bura.Vectorization;
using Bura.Wording;

namespace Bura.NullSpaces;

/// <summary>A null space made of the constants on each connected component that is not anchored.</summary>
internal sealed class ConstantModes
{
    /// <summary>Passes the rounding of assembly and of a file with twelve digits.</summary>
    public const double RowSumTolerance = 1e-11;

    /// <summary>The component of a row that has no part in the null space.</summary>
    public const int Anchored = -1;

    private readonly int[] componentOf;
    private readonly List<int> firstRows = [];

    /// <param name="pencil">With rows that sum to zero: see <see cref="Pencil.WithExactRowSums"/>.</param>
    /// <param name="norms">Its norms.</param>
    /// <param name="order">The user's row at each of the pencil's, or null if they are the same.</param>
    public ConstantModes(Pencil pencil, PencilNorms norms, int[]? order = null)
    {
        int n = pencil.Size;
        componentOf = new int[n];
        var search = new LevelSearch(pencil.Graph);
        for (int row = 0; row < n; row++)
        {
            if (pencil.Assembly?.AnchoredRows?[order?[row] ?? row] == true)
            {
                componentOf[row] = Anchored;
            }
            else if (!search.IsSeenSince(row, 0))
            {
                search.From(row);
                foreach (int member in search.Reached)
                {
                    componentOf[member] = Count;
                }

                firstRows.Add(row);
            }
        }

        (RowMass, RowMassRemainder) = (new double[n], new double[n]);
        var totals = new TwofoldSum[Count];
        for (int row = 0; row < n; row++)
        {
            var sum = SumOfMassRow(pencil, row);
            (RowMass[row], RowMassRemainder[row]) = sum.Split();
            RowMassError = Math.Max(RowMassError, sum.ErrorBound / pencil.MassDiagonal[row]);
            if (componentOf[row] != Anchored)
            {
                totals[componentOf[row]].Add(RowMass[row]);
                totals[componentOf[row]].Add(RowMassRemainder[row]);
            }
        }

        ComponentMass = Array.ConvertAll(totals, total => total.Value);
        MassDiagonal = pencil.MassDiagonal;
        NullEigenvalueError = 2 * Rounding.Unit * norms.Stiffness;
    }

    /// <summary>What made the user's null vector the constants, if one was given.</summary>
    public NullVectorScaling? Scaling { get; init; }

    public int Count => firstRows.Count;

    /// <summary>How far from zero the null eigenvalues seem to a solver that works in plain doubles.</summary>
    public double NullEigenvalueError { get; }

    /// <summary>M times the vector of ones, rounded.</summary>
    public double[] RowMass { get; }

    /// <summary>What that rounding left.</summary>
    public double[] RowMassRemainder { get; }

    /// <summary>Bounds the error of those two together, as a share of the diagonal of M. It is usually zero.</summary>
    public double RowMassError { get; }

    public double[] MassDiagonal { get; }

    /// <summary>The squared M-norm of each component's vector of ones.</summary>
    public double[] ComponentMass { get; }

    /// <summary>Refuses a matrix whose rows do not sum to zero up to rounding.</summary>
    public static void RequireZeroRowSums(Pencil given, Pencil corrected, MatrixOrigin origin)
    {
        for (int row = 0; row < given.Size; row++)
        {
            double sum = given.StiffnessDiagonal[row] - corrected.StiffnessDiagonal[row];
            if (!(Math.Abs(sum) <= RowSumTolerance * given.StiffnessDiagonal[row]))
            {
                throw Refusals.WrongNullSpace(origin, row, sum);
            }
        }
    }

    public int ComponentOf(int row) => componentOf[row];

    public int FirstRowOf(int component) => firstRows[component];

    private static TwofoldSum SumOfMassRow(Pencil pencil, int row)
    {
        var sum = default(TwofoldSum);
        sum.Add(pencil.MassDiagonal[row]);
        for (int p = pencil.Graph.Starts[row]; pencil.Mass is not null && p < pencil.Graph.Starts[row + 1]; p++)
        {
            sum.Add(pencil.Mass[p]);
        }

        return sum;
    }
}
