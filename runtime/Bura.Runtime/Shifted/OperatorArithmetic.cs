using System.Runtime.CompilerServices;
using Bura.Memory;
using Bura.Sparse;
using Bura.Vectorization;
using Bura.Wording;

namespace Bura.Shifted;

/// <summary>
/// Inner products, and products with S and M, for any shifted solver, with bounds on their rounding. Across processes
/// every method is collective.
/// </summary>
internal sealed class OperatorArithmetic
{
    /// <summary>The longest row of a matrix that is known only by its products, unless the user states it.</summary>
    public const int AssumedRowLength = 32;

    // Exactly one of these two is set.
    private readonly IShiftedSolver? products;
    private readonly Pencil? pencil;
    private readonly PencilNorms norms;
    private readonly TeamMassProduct? team;

    /// <summary>For an operator whose entries are known. If given threads, it is for one calling thread.</summary>
    public OperatorArithmetic(Pencil pencil, PencilNorms norms, int? threads = null)
    {
        (this.pencil, this.norms) = (pencil, norms);
        team = threads is { } count ? new TeamMassProduct(pencil, count) : null;
        Size = pencil.Size;
        MassDiagonal = pencil.MassDiagonal;
        HasDiagonalMass = pencil.Mass is null;
        HasIdentityMass = HasDiagonalMass && MassShare == 0 && norms is { SmallestMass: 1, LargestMass: 1 };
        LargestMass = norms.LargestMass;
        RowRounding = norms.RowRounding;
    }

    /// <summary>For an operator that is known only by its products.</summary>
    public OperatorArithmetic(IShiftedSolver products)
    {
        this.products = products;
        Size = products.Size;
        MassDiagonal = HugePages.Zeroed<double>(Size);
        products.GetMassDiagonal(MassDiagonal);
        int bad = Array.FindIndex(MassDiagonal, mass => !Refusals.IsInRange(mass));
        Agree(bad < 0 ? null : Refusals.BadMassDiagonal(default, bad, MassDiagonal[bad]));
        HasDiagonalMass = ProbeForDiagonalMass();
        HasIdentityMass = HasDiagonalMass && !IsTrueAnywhere(MassDiagonal.AsSpan().ContainsAnyExcept(1));
        LargestMass = Sum(Vectors.MaxMagnitude(MassDiagonal));
        int longestRow = products.LongestRow;
        Agree(longestRow > 0 ? null : InvalidInputException.Because(
            InputFault.BadSetting, $"The solver's longest row has {longestRow} entries. Give 1 or more."));
        RowRounding = Rounding.Of(longestRow);
    }

    public int Size { get; }

    public long FirstRow => products?.FirstRow ?? 0;

    public double[] MassDiagonal { get; }

    /// <summary>
    /// The largest entry of <see cref="MassDiagonal"/>, or across processes the sum of their largest.
    /// </summary>
    public double LargestMass { get; }

    public bool HasDiagonalMass { get; }

    public bool HasIdentityMass { get; }

    /// <inheritdoc cref="PencilNorms.RowRounding"/>
    public double RowRounding { get; }

    /// <inheritdoc cref="AssemblyFacts.MassShare"/>
    public double MassShare => pencil?.Assembly?.MassShare ?? 0;

    /// <summary>Adds up one number from each process.</summary>
    public double Sum(double value) => products?.SumOverProcesses(value) ?? value;

    public bool IsTrueAnywhere(bool condition) => Sum(condition ? 1 : 0) > 0;

    public double Dot(ReadOnlySpan<double> x, ReadOnlySpan<double> y) => Sum(Vectors.Dot(x, y));

    /// <summary>The M-norm of a vector of ordinary size.</summary>
    public double Norm(ReadOnlySpan<double> x, Span<double> scratch)
    {
        if (HasDiagonalMass)
        {
            return Math.Sqrt(HasIdentityMass ? Dot(x, x) : Sum(Vectors.SquareSum(x, MassDiagonal)));
        }

        MultiplyMass(x, scratch);
        return Math.Sqrt(Dot(x, scratch));
    }

    /// <summary>At least the M-norm of any vector whose entries are at most 1.</summary>
    public double NormOfOnes(MassBounds mass) => Math.Sqrt(mass.Ceiling * Sum(Size) * LargestMass);

    /// <summary>A power of two near the largest entry of a finite vector, or null if all are zero.</summary>
    public int? ExponentOf(ReadOnlySpan<double> x)
    {
        // The root keeps the sum over processes from overflowing.
        double root = Sum(Math.Sqrt(Vectors.MaxMagnitude(x)));
        return root == 0 || !double.IsFinite(root) ? null : 2 * Math.ILogB(root);
    }

    /// <summary>Bounds the eigenvalues of diag(M)⁻¹|S|. Without entries, |S| is taken to be no larger than S.</summary>
    public double StiffnessMagnitude(SpectralBounds spectrum, MassBounds mass) =>
        pencil is null ? spectrum.High * mass.Ceiling : norms.Stiffness;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void DivideByMassDiagonal(ReadOnlySpan<double> x, Span<double> result)
    {
        for (int row = 0; row < result.Length; row++)
        {
            result[row] = x[row] / MassDiagonal[row];
        }
    }

    public void MultiplyStiffness(ReadOnlySpan<double> x, Span<double> result)
    {
        pencil?.MultiplyStiffness(x, result);
        products?.MultiplyStiffness(x, result);
    }

    public void MultiplyMass(ReadOnlySpan<double> x, Span<double> result)
    {
        pencil?.MultiplyMass(x, result);
        products?.MultiplyMass(x, result);
    }

    /// <summary>M x for an iteration, on the team if there is one.</summary>
    public void MultiplyMassInLoop(double[] x, double[] result)
    {
        if (team is null)
        {
            MultiplyMass(x, result);
            return;
        }

        team.Multiply(x, result);
    }

    /// <summary>Forms S x as accurately as the solver allows.</summary>
    /// <returns>A bound, as a share of |S| |x|, on the error beyond the last digit of each entry.</returns>
    public double MultiplyStiffnessAccurately(ReadOnlySpan<double> x, Span<double> result)
    {
        if (pencil is null)
        {
            MultiplyStiffness(x, result);
            return RowRounding;
        }

        pencil.MultiplyStiffnessAccurately(x, result);
        return norms.TwofoldRowRounding;
    }

    /// <summary>Takes (S + shift·M) x off a residual, for a diagonal M, as accurately as the solver allows.</summary>
    /// <returns>
    /// Bounds on the error beyond the last digit of each entry: as a share of |S| |x|, and as a share of the residual
    /// before and after and of shift·M |x|.
    /// </returns>
    public (double OfProduct, double OfRest) Subtract(
        ReadOnlySpan<double> x, double shift, Span<double> residual, Span<double> scratch)
    {
        if (pencil is not null)
        {
            pencil.SubtractAccurately(x, shift, residual);
            return (norms.TwofoldRowRounding, norms.TwofoldRowRounding);
        }

        // The products with the mass and the shift, and the two differences.
        const int FurtherRoundings = 4;
        MultiplyStiffness(x, scratch);
        Vectors.Combine(1, residual, -1, scratch, residual);
        MultiplyMass(x, scratch);
        Vectors.Combine(1, residual, -shift, scratch, residual);
        return (RowRounding, Rounding.Of(FurtherRoundings));
    }

    /// <summary>Forms M x, and returns a bound on its error as a share of |M| |x|.</summary>
    public double MultiplyMass(ReadOnlySpan<double> x, Span<double> result, bool accurately)
    {
        if (accurately && pencil?.Mass is not null)
        {
            pencil.MultiplyMassAccurately(x, result);
            return Rounding.Unit + norms.TwofoldRowRounding + MassShare;
        }

        MultiplyMass(x, result);
        return (HasDiagonalMass ? Rounding.Unit : RowRounding) + MassShare;
    }

    /// <summary>Throws on every process if any has a complaint, so that none is left waiting for another.</summary>
    public void Agree(InvalidInputException? complaint)
    {
        if (IsTrueAnywhere(complaint is not null))
        {
            const string Elsewhere = "Another process was given bad input. Its error names the cause.";
            throw complaint ?? new InvalidInputException(InputFault.OtherProcess, Elsewhere);
        }
    }

    /// <summary>Throws on every process unless all were given the same settings.</summary>
    public void AgreeOn(string what, ReadOnlySpan<double> settings)
    {
        ulong hash = 0;
        foreach (double setting in settings)
        {
            // Adding zero turns −0 into 0.
            hash = Noise.Mix(hash + BitConverter.DoubleToUInt64Bits(setting + 0.0));
        }

        // Whole numbers of 30 bits add up exactly.
        double digest = hash >> 34;
        bool agree = Sum(digest) == Sum(1) * digest;
        Agree(agree ? null : new InvalidInputException(
            InputFault.OtherProcess, $"The processes were given different {what}. Give all the same."));
    }

    private bool ProbeForDiagonalMass()
    {
        double[] probe = Noise.Vector(Size, FirstRow, mean: 1);
        var product = HugePages.Zeroed<double>(Size);
        MultiplyMass(probe, product);
        Vectors.Multiply(probe, MassDiagonal, probe);
        return !IsTrueAnywhere(!probe.AsSpan().SequenceEqual(product));
    }
}
