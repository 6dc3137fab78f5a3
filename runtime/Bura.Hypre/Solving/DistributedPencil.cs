namespace Bura.Hypre;

/// <summary>S and M, checked and in hypre's memory, with the products and norms that judge a solution. All of it is collective.</summary>
internal sealed class DistributedPencil
{
    private const string StiffnessRole = "stiffness matrix";
    private const string MassRole = "mass matrix";

    private readonly LocalRows stiffnessRows;
    private readonly LocalRows massRows;
    private readonly double[] stiffnessRowSums;
    private readonly double[] massRowSums;
    private readonly double[] product;
    private readonly nint stiffness;
    private readonly nint? mass;

    public DistributedPencil(Communicator ranks, RowBlock stiffnessBlock, RowBlock? massBlock, HandleScope scope)
    {
        var partition = new Partition(ranks, stiffnessBlock.RowCount);
        stiffnessRows = Check(ranks, stiffnessBlock, partition, StiffnessRole);
        massRows = massBlock is null ? LocalRows.Identity(partition) : Check(ranks, massBlock, partition, MassRole);
        (stiffnessRowSums, massRowSums, MassDiagonal) = (stiffnessRows.AbsoluteRowSums(), massRows.AbsoluteRowSums(), massRows.Diagonal());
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

    /// <summary>Refuses vectors of the wrong length on every rank, before hypre can read past them.</summary>
    public void CheckVectors(ReadOnlySpan<double> x, Span<double> result) => Ranks.Agree(
        x.Length != Size || result.Length != Size ? Refusal.Because($"This rank holds {Size} rows, but the vectors have {x.Length} and {result.Length}. Give it its own block of each.")
        : x.Overlaps(result) ? new InvalidInputException("The vector and the result overlap. Give the result its own memory.")
        : null);

    public void MultiplyStiffness(ReadOnlySpan<double> x, Span<double> result) => Workspace.Multiply(stiffness, x, result);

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

    /// <summary>Writes load − (S + shift M) x, and measures it in the norm that <see cref="ShiftedTerms.ErrorFromResidual"/> takes.</summary>
    public ResidualSize Residual(double shift, ReadOnlySpan<double> load, ReadOnlySpan<double> x, Span<double> residual)
    {
        MultiplyStiffness(x, residual);
        MultiplyMass(x, product);
        double squares = 0, termSquares = 0;
        for (int i = 0; i < product.Length; i++)
        {
            residual[i] = load[i] - residual[i] - (shift * product[i]);
            double terms = Math.Abs(load[i]) + ((stiffnessRowSums[i] + (Math.Abs(shift) * massRowSums[i])) * Math.Abs(x[i]));
            squares += residual[i] * residual[i] / MassDiagonal[i];
            termSquares += terms * terms / MassDiagonal[i];
        }

        return new ResidualSize(Math.Sqrt(Ranks.Sum(squares)), Math.Sqrt(Ranks.Sum(termSquares)));
    }

    private static LocalRows Check(Communicator ranks, RowBlock block, Partition partition, string role)
    {
        LocalRows rows = ranks.Together(() => LocalRows.Check(block, partition, role));
        new SymmetryCheck(rows, role).Enforce(ranks);
        double[] diagonal = rows.Diagonal();
        int bad = Array.FindIndex(diagonal, value => value <= 0);
        ranks.Agree(bad < 0 ? null : Refusal.Because(
            $"The {role} has {diagonal[bad]} on the diagonal of row {partition.First + bad}, so it is not positive definite. Check its sign and its assembly."));
        return rows;
    }
}
