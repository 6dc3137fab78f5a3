using Bura.Hypre.Native;
using Bura.Hypre.Ranks;

namespace Bura.Hypre;

/// <summary>
/// The ranks that solve a problem together. Creating and disposing it are collective, as are <see cref="Sum"/>,
/// <see cref="Gather"/> and <see cref="Together"/>: every rank calls them in the same order. Use it from one thread at
/// a time.
/// </summary>
public sealed class MpiSession : IDisposable
{
    private readonly Communicator communicator;

    private MpiSession(nint original) => communicator = new Communicator(original, Scope);

    /// <summary>This process's rank, from 0.</summary>
    public int Rank => communicator.Rank;

    /// <summary>The number of ranks.</summary>
    public int RankCount => communicator.RankCount;

    internal HandleScope Scope { get; } = new();

    internal Communicator Communicator
    {
        get
        {
            Scope.ThrowIfUnusable(typeof(MpiSession));
            return communicator;
        }
    }

    /// <summary>
    /// Joins all ranks of the job, and starts MPI unless the host program has. Without <c>mpirun</c> there is one rank.
    /// </summary>
    /// <exception cref="DllNotFoundException">hypre is not installed.</exception>
    /// <exception cref="NotSupportedException">
    /// hypre was built with other number types, or without Open MPI.
    /// </exception>
    /// <exception cref="InvalidOperationException">
    /// The host program has ended MPI, or allows no calls to it from this thread.
    /// </exception>
    public static MpiSession Start()
    {
        MpiLifetime.Acquire(mayStart: true);
        return new MpiSession(MpiApi.World);
    }

    /// <summary>
    /// Joins the ranks of a communicator of an MPI that the host program has started. The session works on a copy of
    /// it.
    /// </summary>
    /// <param name="communicator">An Open MPI <c>MPI_Comm</c>.</param>
    /// <exception cref="DllNotFoundException">hypre is not installed.</exception>
    /// <exception cref="NotSupportedException">
    /// hypre was built with other number types, or without Open MPI.
    /// </exception>
    /// <exception cref="InvalidOperationException">MPI is not running, or allows no calls from this thread.</exception>
    /// <exception cref="InvalidInputException">The communicator is null.</exception>
    public static MpiSession FromCommunicator(nint communicator)
    {
        NativeLibraries.EnsureLoaded();
        if (communicator == 0 || communicator == MpiApi.NullCommunicator)
        {
            throw new InvalidInputException(
                InputFault.BadSetting, "The communicator is null. Give an MPI_Comm that this rank belongs to.");
        }

        MpiLifetime.Acquire(mayStart: false);
        return new MpiSession(communicator);
    }

    /// <summary>
    /// This rank's part when <paramref name="count"/> rows, or layers of a grid, are dealt out evenly in rank order.
    /// </summary>
    public Range Share(int count)
    {
        if (count < 0)
        {
            throw InvalidInputException.Because(
                InputFault.WrongSize, $"{count} rows cannot be shared out. Give a number that is not negative.");
        }

        int StartOf(int rank) => (int)((long)count * rank / RankCount);
        return StartOf(Rank)..StartOf(Rank + 1);
    }

    /// <summary>Adds up one number from each rank. All get the same bits.</summary>
    public double Sum(double value) => Communicator.Sum(value);

    /// <summary>Joins the ranks' blocks of a vector in rank order. Every rank gets the whole.</summary>
    public double[] Gather(ReadOnlySpan<double> block) => Communicator.Gather(block);

    /// <summary>
    /// Runs work of this rank's own, such as reading its file. If the work throws on any rank, this throws on
    /// all with that rank's message, so that none is left waiting. The work must make no collective call.
    /// </summary>
    /// <exception cref="InvalidInputException">The work threw an <see cref="ArgumentException"/>.</exception>
    /// <exception cref="OperationCanceledException">The work was cancelled.</exception>
    /// <exception cref="InvalidOperationException">The work failed in another way.</exception>
    public T Together<T>(Func<T> work) => Communicator.Together(work);

    /// <summary>
    /// Frees every solver of this session, without waiting for the other ranks. If a session started MPI, that ends
    /// when the process does, and a failing exit code then ends the whole job.
    /// </summary>
    public void Dispose()
    {
        if (!Scope.IsDisposed)
        {
            Scope.Dispose();
            MpiLifetime.Release();
        }
    }
}
