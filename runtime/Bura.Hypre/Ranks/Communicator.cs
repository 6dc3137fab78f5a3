using System.Runtime.ExceptionServices;
using System.Runtime.InteropServices;
using System.Text;
using Bura.Hypre.Native;

namespace Bura.Hypre.Ranks;

/// <summary>The collective operations that the package needs, on a private copy of an MPI communicator.</summary>
internal sealed class Communicator
{
    public Communicator(nint original, HandleScope scope)
    {
        MpiApi.CommDup(original, out nint copy);
        Handle = scope.Own(copy, handle => MpiApi.CommFree(ref handle));
        MpiApi.CommRank(copy, out int rank);
        MpiApi.CommSize(copy, out int size);
        (Rank, RankCount) = (rank, size);
    }

    private enum Failure
    {
        BadInput,
        Cancelled,
        Other,
    }

    public nint Handle { get; }

    public int Rank { get; }

    public int RankCount { get; }

    /// <summary>Where each block starts when blocks of these lengths are joined, and then the total.</summary>
    public static int[] Starts(int[] counts)
    {
        var starts = new int[counts.Length + 1];
        for (int i = 0; i < counts.Length; i++)
        {
            starts[i + 1] = checked(starts[i] + counts[i]);
        }

        return starts;
    }

    // MPI_Allreduce need not round alike on all ranks, and ranks that differ by a bit could take different branches.
    public double Sum(double value)
    {
        MpiApi.Reduce(in value, out double sum, 1, MpiApi.DoubleType, MpiApi.SumOperation, 0, Handle);
        return Broadcast(sum, 0);
    }

    public T Broadcast<T>(T value, int root)
        where T : unmanaged
    {
        Span<byte> bytes = MemoryMarshal.AsBytes(new Span<T>(ref value));
        MpiApi.Bcast(bytes, bytes.Length, MpiApi.ByteType, root, Handle);
        return value;
    }

    public int[] Gather(int value)
    {
        var all = new int[RankCount];
        MpiApi.Allgather(in value, 1, MpiApi.IntType, all, 1, MpiApi.IntType, Handle);
        return all;
    }

    public double[] Gather(ReadOnlySpan<double> block)
    {
        int[] counts = Gather(block.Length), starts = Starts(counts);
        double[] all = Together(() => new double[starts[^1]]);
        MpiApi.Allgatherv(block, block.Length, MpiApi.DoubleType, all, counts, starts, MpiApi.DoubleType, Handle);
        return all;
    }

    /// <summary>Sends each rank its list, and returns all that was sent here.</summary>
    public double[] Exchange(List<double>[] outgoing)
    {
        int[] sentCounts = Array.ConvertAll(outgoing, list => list.Count), counts = ExchangeCounts(sentCounts);
        var (sent, received) = Together(() => (outgoing.SelectMany(list => list).ToArray(), new double[counts.Sum()]));
        Exchange(sent, sentCounts, received, counts);
        return received;
    }

    /// <summary>Sends each rank one number, and returns the one that each has sent here.</summary>
    public int[] ExchangeCounts(int[] sentCounts)
    {
        var counts = new int[RankCount];
        MpiApi.Alltoall(sentCounts, 1, MpiApi.IntType, counts, 1, MpiApi.IntType, Handle);
        return counts;
    }

    /// <summary>Exchanges blocks whose lengths both sides know. They lie one after another, in rank order.</summary>
    public void Exchange(ReadOnlySpan<double> sent, int[] sentCounts, Span<double> received, int[] counts)
    {
        nint type = MpiApi.DoubleType;
        MpiApi.Alltoallv(sent, sentCounts, Starts(sentCounts), type, received, counts, Starts(counts), type, Handle);
    }

    /// <summary>Does work that involves no other rank. If it throws on any rank, this throws on all.</summary>
    public T Together<T>(Func<T> work)
    {
        T result = default!;
        Together(() => { result = work(); });
        return result;
    }

    /// <inheritdoc cref="Together{T}"/>
    public void Together(Action work)
    {
        Exception? failure = null;
        try
        {
            work();
        }
        catch (Exception error)
        {
            failure = error;
        }

        Agree(failure);
    }

    /// <summary>Throws on every rank if any has a failure, with the message of the lowest such rank.</summary>
    public void Agree(Exception? failure)
    {
        int candidate = failure is null ? RankCount : Rank;
        MpiApi.Allreduce(candidate, out int first, 1, MpiApi.IntType, MpiApi.MinOperation, Handle);
        if (first == RankCount)
        {
            return;
        }

        Failure kind = Broadcast(KindOf(failure), first);
        byte[] text = Encoding.UTF8.GetBytes(failure?.Message ?? "");
        Array.Resize(ref text, Broadcast(text.Length, first));
        MpiApi.Bcast(text, text.Length, MpiApi.ByteType, first, Handle);
        if (kind == Failure.Cancelled && failure is OperationCanceledException)
        {
            // The original carries the user's token.
            ExceptionDispatchInfo.Throw(failure);
        }

        string message = FormattableString.Invariant($"Rank {first}: {Encoding.UTF8.GetString(text)}");
        InputFault cause = Rank == first ? CauseOf(failure) : InputFault.OtherProcess;
        throw kind switch
        {
            Failure.BadInput => new InvalidInputException(cause, message, failure),
            Failure.Cancelled => new OperationCanceledException(message, failure),
            _ => new InvalidOperationException(message, failure),
        };
    }

    private static Failure KindOf(Exception? failure) => failure switch
    {
        ArgumentException => Failure.BadInput,
        OperationCanceledException => Failure.Cancelled,
        _ => Failure.Other,
    };

    private static InputFault CauseOf(Exception? failure) =>
        failure is InvalidInputException refusal ? refusal.Cause : InputFault.BadSetting;
}
