using Bura.Ordering;
using Bura.Sparse;
using Bura.Vectorization;

namespace Bura.Shifted;

/// <summary>A null space made of the constants on each connected component.</summary>
internal sealed class ConstantModes
{
    // Passes the rounding of assembly and of a file with twelve digits.
    private const double RowSumTolerance = 1e-11;

    private readonly int[] componentOf;
    private readonly double[] rowMass;
    private readonly List<int> firstRows = [];
    private readonly double[] componentMass;

    public ConstantModes(Pencil pencil, PencilNorms norms, MatrixOrigin origin)
    {
        int n = pencil.Size;
        double[] ones = Pencil.Ones(n), rowSums = new double[n];
        pencil.MultiplyStiffnessAccurately(ones, rowSums);
        pencil.MultiplyMassAccurately(ones, rowMass = new double[n]);
        componentOf = new int[n];
        var search = new LevelSearch(pencil.Graph);
        double largestSum = 0;
        for (int row = 0; row < n; row++)
        {
            if (Math.Abs(rowSums[row]) > RowSumTolerance * pencil.StiffnessDiagonal[row])
            {
                throw InvalidInputException.Because(
                    $"{origin.Describe("matrix")} does not have the constants as its null space: {origin.Row(row)} sums to {rowSums[row]}, not zero. Drop the null-space option; a matrix that is singular in another way cannot be solved.");
            }

            largestSum = Math.Max(largestSum, Math.Abs(rowSums[row]) / pencil.MassDiagonal[row]);
            if (!search.IsSeenSince(row, 0))
            {
                search.From(row);
                foreach (int member in search.Reached)
                {
                    componentOf[member] = Count;
                }

                firstRows.Add(row);
            }
        }

        Defect = largestSum + (Rounding.Unit * norms.Stiffness);
        var sums = new CompensatedSum<Lanes1>[Count];
        AddUp(rowMass, ones, sums);
        componentMass = [.. sums.Select(sum => sum.Value.Value)];
    }

    public int Count => firstRows.Count;

    /// <summary>How far from zero rounding may have left the null eigenvalues.</summary>
    public double Defect { get; }

    public int ComponentOf(int row) => componentOf[row];

    public Projector NewProjector() => new(this);

    private void AddUp(ReadOnlySpan<double> x, ReadOnlySpan<double> weights, Span<CompensatedSum<Lanes1>> sums)
    {
        sums.Clear();
        for (int row = 0; row < x.Length; row++)
        {
            sums[componentOf[row]].AddProduct(new Lanes1(x[row]), new Lanes1(weights.IsEmpty ? 1 : weights[row]));
        }
    }

    /// <summary>Splits vectors into their means and the rest, which is M-orthogonal to the constants. For one thread.</summary>
    internal sealed class Projector(ConstantModes modes)
    {
        private readonly CompensatedSum<Lanes1>[] sums = new CompensatedSum<Lanes1>[modes.Count];
        private readonly double[] step = new double[modes.Count];

        /// <summary>Removes the means from nodal values or a load vector, and writes them, as nodal values, to <paramref name="means"/> if it is not empty.</summary>
        public void RemoveMeans(Span<double> x, bool isLoad, Span<double> means = default)
        {
            means.Clear();
            modes.AddUp(x, isLoad ? default : modes.rowMass, sums);
            for (int c = 0; c < step.Length; c++)
            {
                step[c] = sums[c].Value.Value / modes.componentMass[c];
            }

            // A constant must leave exactly nothing, not its own rounding.
            for (int c = 0; !isLoad && c < step.Length; c++)
            {
                double first = x[modes.firstRows[c]];
                step[c] = Math.Abs(step[c] - first) <= 4 * Rounding.Unit * Math.Abs(first) ? first : step[c];
            }

            Add(step, -1, x, isLoad ? modes.rowMass : default);
            step.AsSpan(0, means.Length).CopyTo(means);
        }

        public void AddMeans(ReadOnlySpan<double> means, double factor, Span<double> x) => Add(means, factor, x, default);

        /// <summary>The M-norm of the vector that has these means and nothing else.</summary>
        public double NormOf(ReadOnlySpan<double> means) => Math.Sqrt(Vectors.SquareSum(means, modes.componentMass));

        private void Add(ReadOnlySpan<double> means, double factor, Span<double> x, ReadOnlySpan<double> weights)
        {
            for (int row = 0; row < x.Length; row++)
            {
                x[row] += factor * means[modes.componentOf[row]] * (weights.IsEmpty ? 1 : weights[row]);
            }
        }
    }
}
