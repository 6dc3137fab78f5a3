namespace Bura.Hypre.Native;

/// <summary>Counts the sessions, starts MPI for the first unless the host program has, and guards its use.</summary>
internal static class MpiLifetime
{
    private static readonly object Gate = new();

    private static int sessions;

    // Null when the host program started MPI.
    private static MpiOwner? owner;

    public static bool HasEnded
    {
        get
        {
            MpiApi.Finalized(out int flag);
            return flag != 0;
        }
    }

    /// <summary>Whether the thread level that the running MPI has granted lets this thread call it.</summary>
    public static bool AllowsThisThread
    {
        get
        {
            MpiApi.QueryThread(out int level);
            MpiApi.IsThreadMain(out int startedIt);
            return level >= MpiApi.ThreadSerialized || startedIt != 0;
        }
    }

    public static void CheckThread()
    {
        if (!AllowsThisThread)
        {
            throw new InvalidOperationException(
                "MPI allows calls only from the thread that started it, and this is another. "
                + "Stay on that thread, or start MPI with MPI_Init_thread and MPI_THREAD_SERIALIZED.");
        }
    }

    public static void Acquire(bool mayStart)
    {
        NativeLibraries.EnsureLoaded();
        lock (Gate)
        {
            if (HasEnded)
            {
                throw new InvalidOperationException(
                    "MPI has ended, and cannot start twice in one process. Call MPI_Finalize after the last session.");
            }

            MpiApi.Initialized(out int running);
            if (running == 0)
            {
                Start(mayStart);
            }

            CheckThread();
            if (sessions++ == 0)
            {
                NativeLibraries.InitializeHypre();
            }
        }
    }

    public static void Release()
    {
        lock (Gate)
        {
            // A host that started MPI may be using hypre too, so that is left running.
            if (--sessions == 0 && owner is not null && !HasEnded)
            {
                HypreApi.Finish();
            }
        }
    }

    private static void Start(bool mayStart)
    {
        if (!mayStart)
        {
            throw new InvalidOperationException(
                "MPI is not running, so there is no communicator yet. Call MPI_Init first, or use MpiSession.Start.");
        }

        owner = MpiOwner.Start();
        AppDomain.CurrentDomain.ProcessExit += (_, _) => EndWithProcess(owner);
    }

    private static void EndWithProcess(MpiOwner mpi)
    {
        lock (Gate)
        {
            // With a session open, another thread may be inside MPI. The process then leaves without ending it,
            // which the launcher takes for a failure of the job.
            if (sessions == 0 && !HasEnded)
            {
                mpi.End(Environment.ExitCode);
            }
        }
    }
}
