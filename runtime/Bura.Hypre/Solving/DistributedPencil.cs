using Bura.Hypre.Native;
using Bura.Hypre.Ranks;
using Bura.Hypre.Rows;

namespace Bura.Hypre.Solving;

/// <summary>
/// S and M, checked and in hypre's memory, with the products and norms that judge a solution. All of it is collective.
/// </summary>
internal sealed class DistributedPencil
{
    private const string StiffnessRole = "stiffness matrix";
    private const string MassRole = "mass matrix";
    private const string NotDefinite = "so it is not positive definite. Check its sign and its assembly.";

    private readonly LocalRows stiffnessRows;
    private readonly LocalRows massRows;
    private readonly DistributedResidual residuals;
    private readonly double[] product;
    private readonly nint stiffness;
    private readonly nint? mass;

    public DistributedPencil(Communicator ranks, RowBlock stiffnessBlock, RowBlock? massBlock, HandleScope scope)
    {
        var partition = new Partition(ranks, stiffnessBlock.RowCount);
        stiffnessRows = Check(ranks, stiffnessBlock, partition, StiffnessRole);
        massRows = massBlock is null ? LocalRows.Identity(partition) : Check(ranks, massBlock, partition, MassRole);
        MassDiagonal = massRows.Diagonal();
        residuals = new DistributedResidual(ranks, stiffnessRows, massRows, MassDiagonal);
        product = new double[partition.Count];
        Workspace = new HypreWorkspace(ranks, partition, scope);
        stiffness = Workspace.CreateMatrix(stiffnessRows, scope);
        mass = massBlock is null ? null : Workspace.CreateMatrix(massRows, scope);
    }

    public HypreWorkspace Workspace { get; }

    public Communicator Ranks => Workspace.Ranks;

    public int Size => product.Length;

    public int FirstRow => stiffnessRows.Partition.First;

    public double[] MassDiagonal { get; }

    /// <summary>At least the most entries in a row of S or M on any rank.</summary>
    public int LongestRow()
    {
        int longest = 0;
        for (int row = 0; row < Size; row++)
        {
            longest = Math.Max(longest, stiffnessRows.Starts[row + 1] - stiffnessRows.Starts[row]);
            longest = Math.Max(longest, massRows.Starts[row + 1] - massRows.Starts[row]);
        }

        // Ranks can only add, and the root of a sum of powers is just above their largest.
        const double Power = 16;
        return (int)Math.Ceiling(Math.Pow(Ranks.Sum(Math.Pow(longest, Power)), 1 / Power));
    }

    /// <summary>Refuses vectors of the wrong length on every rank, before hypre can read past them.</summary>
    public void CheckVectors(ReadOnlySpan<double> x, Span<double> result) => Ranks.Agree(FaultOf(x, result));

    public void MultiplyStiffness(ReadOnlySpan<double> x, Span<double> result) =>
        Workspace.Multiply(stiffness, x, result);

    public void MultiplyMass(ReadOnlySpan<double> x, Span<double> result)
    {
        if (mass is { } matrix)
        {
            Workspace.Multiply(matrix, x, result);
        }
        else
        {
            x.CopyTo(result);
        }
    }

    /// <summary>The rows of S + shift M, for PCG.</summary>
    public LocalRows Shifted(double shift) => Ranks.Together(() => stiffnessRows.Plus(shift, massRows));

    public double MassNorm(ReadOnlySpan<double> x)
    {
        MultiplyMass(x, product);
        double sum = 0;
        for (int i = 0; i < product.Length; i++)
        {
            sum += x[i] * product[i];
        }

        return Math.Sqrt(Ranks.Sum(sum));
    }

    /// <inheritdoc cref="DistributedResidual.Compute"/>
    public ResidualSize Residual(
        double shift, ReadOnlySpan<double> load, ReadOnlySpan<double> x, Span<double> residual) =>
        residuals.Compute(shift, load, x, residual);

    private static LocalRows Check(Communicator ranks, RowBlock block, Partition partition, string role)
    {
        LocalRows rows = ranks.Together(() => LocalRows.Check(block, partition, role));
        new SymmetryCheck(rows, role).Enforce(ranks);
        double[] diagonal = rows.Diagonal();
        int bad = Array.FindIndex(diagonal, value => value <= 0);
        ranks.Agree(bad < 0 ? null : InvalidInputException.Because(
            role == MassRole ? InputFault.IndefiniteMass : InputFault.Indefinite,
            $"The {role} has {diagonal[bad]} on the diagonal of row {partition.First + bad}, {NotDefinite}"));
        return rows;
    }

    private InvalidInputException? FaultOf(ReadOnlySpan<double> x, Span<double> result)
    {
        if (x.Length != Size || result.Length != Size)
        {
            return InvalidInputException.Because(
                InputFault.WrongSize,
                $"This rank holds {Size} rows, but the vectors have {x.Length} and {result.Length}.",
                "Give it its own block of each.");
        }

        return x.Overlaps(result)
            ? new(InputFault.Overlap, "The vector and the result overlap. Give the result its own memory.")
            : null;
    }
}
