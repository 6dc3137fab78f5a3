using Bura.Solvers;
using Bura.Sparse;
using Bura.Spectrum;
using Bura.Vectorization;

namespace Bura.Shifted;

/// <summary>Inner products and products with S and M for any shifted solver, with bounds on their rounding. D is the diagonal of M.</summary>
internal sealed class OperatorArithmetic
{
    // The rows of a matrix that is known only by its products are taken to be no longer than this.
    private const int AssumedRowLength = 32;

    private readonly Pencil? pencil;

    public OperatorArithmetic(IShiftedSolver solver)
    {
        Solver = solver;
        Size = solver.Size;
        if (solver is PencilSolver known)
        {
            pencil = known.Pencil;
            MassDiagonal = pencil.MassDiagonal;
            HasDiagonalMass = pencil.Mass is null;
            RowRounding = known.Norms.RowRounding;
        }
        else
        {
            solver.GetMassDiagonal(MassDiagonal = new double[Size]);
            int bad = Array.FindIndex(MassDiagonal, mass => !Refusals.IsUsableMass(mass));
            Agree(bad < 0 ? null : Refusals.BadMassDiagonal(default, bad, MassDiagonal[bad]));
            HasDiagonalMass = ProbeForDiagonalMass();
            RowRounding = AssumedRowLength * Rounding.Unit;
        }

        HasIdentityMass = HasDiagonalMass && Sum(MassDiagonal.AsSpan().ContainsAnyExcept(1) ? 1 : 0) == 0;
    }

    public IShiftedSolver Solver { get; }

    public int Size { get; }

    public double[] MassDiagonal { get; }

    public bool HasDiagonalMass { get; }

    public bool HasIdentityMass { get; }

    /// <inheritdoc cref="PencilNorms.RowRounding"/>
    public double RowRounding { get; }

    public double Sum(double value) => Solver.SumOverProcesses(value);

    public double Dot(ReadOnlySpan<double> x, ReadOnlySpan<double> y) => Sum(Vectors.Dot(x, y));

    /// <summary>The M-norm.</summary>
    public double Norm(ReadOnlySpan<double> x, Span<double> scratch)
    {
        if (HasDiagonalMass)
        {
            return Math.Sqrt(HasIdentityMass ? Dot(x, x) : Sum(Vectors.SquareSum(x, MassDiagonal)));
        }

        Solver.MultiplyMass(x, scratch);
        return Math.Sqrt(Dot(x, scratch));
    }

    public void DivideByMassDiagonal(ReadOnlySpan<double> x, Span<double> result)
    {
        for (int row = 0; row < result.Length; row++)
        {
            result[row] = x[row] / MassDiagonal[row];
        }
    }

    /// <summary>Forms S x as accurately as the solver allows.</summary>
    /// <returns>A bound, as a share of ‖S‖ ‖x‖, on the error beyond the last digit of each entry.</returns>
    public double MultiplyStiffness(ReadOnlySpan<double> x, Span<double> result)
    {
        if (pencil is null)
        {
            Solver.MultiplyStiffness(x, result);
            return RowRounding;
        }

        pencil.MultiplyStiffnessAccurately(x, result);
        return 4 * RowRounding * RowRounding;
    }

    /// <summary>Forms M x, and returns a bound on its error as a share of |M| |x|.</summary>
    public double MultiplyMass(ReadOnlySpan<double> x, Span<double> result, bool accurately)
    {
        if (accurately && pencil?.Mass is not null)
        {
            pencil.MultiplyMassAccurately(x, result);
            return Rounding.Unit;
        }

        Solver.MultiplyMass(x, result);
        return HasDiagonalMass ? Rounding.Unit : RowRounding;
    }

    /// <summary>Throws on every process if any has a complaint, so that none is left waiting for another.</summary>
    public void Agree(InvalidInputException? complaint)
    {
        if (Sum(complaint is null ? 0 : 1) > 0)
        {
            throw complaint ?? new InvalidInputException("Another process was given bad input. Its error names the cause.");
        }
    }

    /// <summary>Throws on every process unless all were given the same settings.</summary>
    public void AgreeOn(string what, ReadOnlySpan<double> settings)
    {
        // Small whole numbers add up exactly.
        ulong hash = 0;
        foreach (double setting in settings)
        {
            hash = ((hash ^ (hash >> 29)) + BitConverter.DoubleToUInt64Bits(setting + 0.0)) * 0x9E3779B97F4A7C15;
        }

        double digest = (hash ^ (hash << 31)) >> 34;
        Agree(Sum(digest) == Sum(1) * digest ? null : new InvalidInputException($"The processes were given different {what}. Give all the same."));
    }

    private bool ProbeForDiagonalMass()
    {
        double[] probe = Lanczos.StartVector(Size), product = new double[Size];
        Solver.MultiplyMass(probe, product);
        Vectors.Multiply(probe, MassDiagonal, probe);
        return Sum(probe.AsSpan().SequenceEqual(product) ? 0 : 1) == 0;
    }
}
