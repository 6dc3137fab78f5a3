using Bura.Shifted;
using Bura.Sparse;
using Bura.Vectorization;

namespace Bura.NullSpaces;

/// <summary>
/// Makes a positive null vector z the constants, by scaling S and M with diag(z) on both sides. The solvers then work
/// on u/z, whose norm in the scaled mass is the M-norm of u.
/// </summary>
internal sealed class NullVectorScaling
{
    // The entries of z may span this much. Their squares scale the mass, which has its own range to keep to.
    private const double LeastShare = 1e-30;

    // Scaling an entry rounds twice. One more covers terms of second order.
    private const int EntryRoundings = 3;

    // Below 1, and a power of two apart from the user's.
    private readonly double[] z;

    // Gershgorin's bound for the links of the wrong sign, against the diagonal of the mass.
    private double wrongLinks;

    public NullVectorScaling(ReadOnlySpan<double> vector, SymmetricMatrix stiffness)
    {
        RequirePositive(vector, stiffness);
        z = new double[vector.Length];
        ScaledNumber.One.TimesTwoTo(-1 - Math.ILogB(Vectors.MaxMagnitude(vector))).Multiply(vector, z);
        Least = z.Min();
        if (Least < LeastShare)
        {
            throw InvalidInputException.Because(
                InputFault.BeyondDoubles,
                $"The entries of the null vector differ by a factor of over 1e30. Rescale the rows of the matrix.");
        }

        RequireNull(stiffness);
    }

    /// <summary>The least entry of z, whose largest is below 1.</summary>
    public double Least { get; }

    /// <summary>The scaled matrices. A mass of the wrong size is left for the usual check to refuse.</summary>
    public (SymmetricMatrix Stiffness, SymmetricMatrix Mass) Scale(SymmetricMatrix stiffness, SymmetricMatrix? mass)
    {
        mass ??= SymmetricMatrix.FromDiagonal(Pencil.Ones(z.Length));
        if (mass.Size != z.Length)
        {
            return (stiffness, mass);
        }

        (stiffness, mass) = (Scaled(stiffness), Scaled(mass));
        for (int row = 0; row < z.Length; row++)
        {
            double sum = 0;
            for (int p = stiffness.RowStartArray[row]; p < stiffness.RowStartArray[row + 1]; p++)
            {
                sum += stiffness.ColumnArray[p] == row ? 0 : Math.Max(0, stiffness.ValueArray[p]);
            }

            wrongLinks = Math.Max(wrongLinks, 2 * sum / mass[row, row]);
        }

        return (stiffness, mass);
    }

    /// <summary>
    /// (E7) Bounds the share by which the rounding of the scaling changes the quadratic forms of S and M together.
    /// </summary>
    public double RelativeError(SpectralBounds spectrum, MassBounds mass) =>
        EntryRoundings * Rounding.Unit * (1 + (2 * wrongLinks / (mass.Floor * spectrum.Low)) + mass.Ratio);

    /// <summary>Turns the user's nodal values or load, of ordinary size, into the solvers'.</summary>
    public void Enter(Span<double> vector, bool isLoad)
    {
        for (int row = 0; row < z.Length; row++)
        {
            vector[row] = isLoad ? vector[row] * z[row] : vector[row] / z[row];
        }
    }

    /// <summary>Turns the solvers' nodal values into the user's.</summary>
    public void Leave(Span<double> nodal) => Vectors.Multiply(nodal, z, nodal);

    private static void RequirePositive(ReadOnlySpan<double> vector, SymmetricMatrix stiffness)
    {
        if (vector.Length != stiffness.Size)
        {
            throw InvalidInputException.Because(
                InputFault.WrongSize,
                $"The matrix has {stiffness.Size} rows, but the null vector has {vector.Length} values.",
                "Give one for each row.");
        }

        for (int row = 0; row < vector.Length; row++)
        {
            if (vector[row] is not (> 0 and <= double.MaxValue))
            {
                FormattableString fault = $"The null vector holds {vector[row]} in {stiffness.Origin.Row(row)}";
                throw InvalidInputException.Because(
                    InputFault.WrongNullVector,
                    $"{fault}. Every value must be positive and finite; for a row of zeros, any such value will do.");
            }
        }
    }

    private void RequireNull(SymmetricMatrix stiffness)
    {
        for (int row = 0; row < z.Length; row++)
        {
            var sum = default(TwofoldSum);
            for (int p = stiffness.RowStartArray[row]; p < stiffness.RowStartArray[row + 1]; p++)
            {
                sum.Add(stiffness.ValueArray[p] * z[stiffness.ColumnArray[p]]);
            }

            double diagonal = Math.Abs(stiffness[row, row] * z[row]);
            if (!(Math.Abs(sum.Value) <= ConstantModes.RowSumTolerance * diagonal))
            {
                string matrix = stiffness.Origin.Describe("matrix");
                FormattableString rest = $"leaves {sum.Value / diagonal:0.0e+0} of its diagonal term";
                FormattableString fault = $"{matrix} times the null vector is not zero: {stiffness.Origin.Row(row)}";
                throw InvalidInputException.Because(
                    InputFault.WrongNullVector,
                    $"{fault} {rest}.",
                    "Give both to twelve digits. A normalised Laplacian's null vector is the root of the degrees.");
            }
        }
    }

    private SymmetricMatrix Scaled(SymmetricMatrix matrix)
    {
        var values = new double[matrix.EntryCount];
        for (int row = 0; row < z.Length; row++)
        {
            for (int p = matrix.RowStartArray[row]; p < matrix.RowStartArray[row + 1]; p++)
            {
                values[p] = matrix.ValueArray[p] * (z[row] * z[matrix.ColumnArray[p]]);
            }
        }

        return new SymmetricMatrix(matrix.RowStartArray, matrix.ColumnArray, values, matrix.Origin);
    }
}
