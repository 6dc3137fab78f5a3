using System.Diagnostics;

namespace Bura.Hypre.Native;

/// <summary>
/// Starts MPI and ends it, on a thread of its own: MPI wants both done by the same thread, and an async program
/// may end on any. Ending waits for the exit code. <c>MPI_Finalize</c> blocks until all ranks call it, so a rank
/// that has failed, while the others wait for it in a solve, must abort the job instead.
/// </summary>
internal sealed class MpiOwner
{
    // Ranks that fail together arrive within this time, and can then finish printing why.
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(3);

    private readonly TaskCompletionSource started = new();
    private readonly TaskCompletionSource<int> exitCode = new();
    private readonly Thread thread;

    private MpiOwner() => thread = new Thread(Run) { IsBackground = true, Name = "MPI" };

    /// <exception cref="NotSupportedException">This MPI cannot be called from more than one thread.</exception>
    public static MpiOwner Start()
    {
        var owner = new MpiOwner();
        owner.thread.Start();
        owner.started.Task.GetAwaiter().GetResult();
        return owner;
    }

    /// <summary>Returns once MPI has ended, or aborts the job.</summary>
    public void End(int code)
    {
        exitCode.SetResult(code);
        thread.Join();
    }

    private static bool AllRanksArrive(nint ranks, TimeSpan patience)
    {
        const nint IgnoreStatus = 0;
        long start = Stopwatch.GetTimestamp();
        MpiApi.Ibarrier(ranks, out nint barrier);
        while (Stopwatch.GetElapsedTime(start) < patience)
        {
            MpiApi.Test(ref barrier, out int isDone, IgnoreStatus);
            if (isDone != 0)
            {
                return true;
            }

            Thread.Sleep(1);
        }

        return false;
    }

    private void Run()
    {
        int level;
        using (new LoneProcessSettings())
        {
            MpiApi.InitThread(default, 0, MpiApi.ThreadSerialized, out level);
        }

        if (level < MpiApi.ThreadSerialized)
        {
            MpiApi.Finish();
            started.SetException(new NotSupportedException(
                "This MPI does not grant MPI_THREAD_SERIALIZED. Use a build with thread support, "
                + "or call MPI_Init yourself and stay on that thread."));
            return;
        }

        // On a copy, the last barrier cannot be taken for a call that another rank is still waiting in.
        MpiApi.CommDup(MpiApi.World, out nint ranks);
        started.SetResult();

        int code = exitCode.Task.Result;
        if (!AllRanksArrive(ranks, code == 0 ? TimeSpan.MaxValue : Grace))
        {
            MpiApi.Abort(MpiApi.World, code);
        }

        MpiApi.CommFree(ref ranks);
        MpiApi.Finish();
    }
}
