using Bura.Hypre.Native;
using Bura.Hypre.Ranks;
using Bura.Hypre.Solving;

namespace Bura.Hypre;

/// <summary>
/// Solves the shifted systems with hypre's BoomerAMG-PCG, each rank holding a block of rows. Give it to an
/// <see cref="EllipticOperator"/>, and give that each rank's block of every vector. Use it from one thread at a time.
/// </summary>
public sealed class HypreSolver : IShiftedSolver, IDisposable
{
    private readonly HandleScope scope;
    private readonly DistributedPencil pencil;
    private readonly HypreOptions options;

    /// <summary>Checks the rows and copies them into hypre. Collective: bad input on one rank throws on all.</summary>
    /// <param name="session">The ranks. Disposing it disposes this solver too.</param>
    /// <param name="stiffness">This rank's rows of S; there may be none.</param>
    /// <param name="mass">The same rows of M, or null on every rank for the identity.</param>
    /// <param name="options">The same on every rank.</param>
    /// <exception cref="InvalidInputException">
    /// On some rank an index is out of range, a value is not finite, a diagonal entry is not positive or sizes do not
    /// match; or a matrix is not symmetric.
    /// </exception>
    public HypreSolver(MpiSession session, RowBlock stiffness, RowBlock? mass = null, HypreOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(session);
        this.options = options ?? new HypreOptions();
        CheckArguments(session.Communicator, stiffness, mass, this.options);
        scope = new HandleScope(session.Scope);
        try
        {
            pencil = new DistributedPencil(session.Communicator, stiffness, mass, scope);
        }
        catch
        {
            scope.Dispose();
            throw;
        }
    }

    /// <inheritdoc/>
    public string Name => "hypre";

    /// <inheritdoc/>
    public int Size => pencil.Size;

    /// <inheritdoc/>
    public long FirstRow => pencil.FirstRow;

    int IShiftedSolver.LongestRow => Pencil.LongestRow();

    private DistributedPencil Pencil
    {
        get
        {
            scope.ThrowIfUnusable(typeof(HypreSolver));
            return pencil;
        }
    }

    /// <inheritdoc/>
    public void MultiplyStiffness(ReadOnlySpan<double> x, Span<double> result)
    {
        Pencil.CheckVectors(x, result);
        pencil.MultiplyStiffness(x, result);
    }

    /// <summary>Sets <paramref name="result"/> to M x.</summary>
    public void MultiplyMass(ReadOnlySpan<double> x, Span<double> result)
    {
        Pencil.CheckVectors(x, result);
        pencil.MultiplyMass(x, result);
    }

    /// <summary>Writes this rank's part of the diagonal of M.</summary>
    public void GetMassDiagonal(Span<double> diagonal) => Pencil.MassDiagonal.CopyTo(diagonal);

    /// <summary>Adds up one number from each rank, giving all the same bits.</summary>
    public double SumOverProcesses(double value) => Pencil.Ranks.Sum(value);

    /// <summary>Sets up BoomerAMG once for each shift.</summary>
    public IShiftedSum Prepare(ShiftedTerms terms)
    {
        ArgumentNullException.ThrowIfNull(terms);
        DistributedPencil checkedPencil = Pencil;
        var inner = new HandleScope(scope);
        try
        {
            return new HypreSum(checkedPencil, terms, options, inner);
        }
        catch
        {
            inner.Dispose();
            throw;
        }
    }

    /// <summary>Frees hypre's matrices, and the set-up of every solve that was prepared from them.</summary>
    public void Dispose() => scope.Dispose();

    private static void CheckArguments(Communicator ranks, RowBlock stiffness, RowBlock? mass, HypreOptions options)
    {
        int hasMass = mass is null ? 0 : 1;
        var settings = (HasMass: hasMass, options.AggressiveLevels, options.MaxIterations, options.StrongThreshold);
        var first = ranks.Broadcast(settings, 0);
        ranks.Together(() =>
        {
            ArgumentNullException.ThrowIfNull(stiffness);
            options.Check();
            if (stiffness.RowCount < 0)
            {
                throw new InvalidInputException(
                    InputFault.WrongSize,
                    "The stiffness matrix has no row starts. Give one more than there are rows: a single 0 for none.");
            }

            if (settings != first)
            {
                throw new InvalidInputException(InputFault.OtherProcess, settings.HasMass == first.HasMass
                    ? "The HypreOptions differ from those of rank 0. Give every rank the same."
                    : "Only one of this rank and rank 0 has a mass matrix. Give it on every rank, or on none.");
            }
        });
    }
}
