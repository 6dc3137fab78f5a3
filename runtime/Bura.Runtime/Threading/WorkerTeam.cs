using System.Runtime.ExceptionServices;

namespace Bura.Threading;

/// <summary>
/// Shares work between the calling thread and the thread pool, without allocating. The caller never waits for a
/// pool thread to start, so a busy pool costs speed and nothing else.
/// </summary>
internal sealed class WorkerTeam
{
    // An iteration hands out work every few microseconds, far sooner than a sleeping thread wakes.
    private const int IdleSpins = 2000;

    private readonly Helper[] helpers;
    private IPartedWork? work;
    private int parts;
    private int unclaimed;
    private int unfinished;
    private volatile ExceptionDispatchInfo? failure;

    public WorkerTeam(int threads)
    {
        helpers = new Helper[threads - 1];
        for (int i = 0; i < helpers.Length; i++)
        {
            helpers[i] = new Helper(this, i + 1);
        }
    }

    public int Size => helpers.Length + 1;

    /// <summary>True once a part has thrown. A part that waits for another must then give up.</summary>
    public bool HasFailed => failure is not null;

    public void Run(IPartedWork work, int parts)
    {
        this.work = work;
        this.parts = unfinished = parts;
        failure = null;
        Volatile.Write(ref unclaimed, parts);
        foreach (var helper in helpers.AsSpan(0, Math.Clamp(parts - 1, 0, helpers.Length)))
        {
            helper.Wake();
        }

        RunUnclaimed(0);
        var wait = default(SpinWait);
        while (Volatile.Read(ref unfinished) > 0)
        {
            wait.SpinOnce(sleep1Threshold: -1);
        }

        this.work = null;
        failure?.Throw();
    }

    private bool RunUnclaimed(int worker)
    {
        bool ranAny = false;
        for (int left; (left = Volatile.Read(ref unclaimed)) > 0;)
        {
            if (Interlocked.CompareExchange(ref unclaimed, left - 1, left) != left)
            {
                continue;
            }

            try
            {
                if (!HasFailed)
                {
                    work!.Run(parts - left, worker);
                }
            }
            catch (Exception exception)
            {
                failure ??= ExceptionDispatchInfo.Capture(exception);
            }

            Interlocked.Decrement(ref unfinished);
            ranAny = true;
        }

        return ranAny;
    }

    /// <summary>One pool thread's place in the team. It stays for a while after the work runs out.</summary>
    private sealed class Helper(WorkerTeam team, int worker) : IThreadPoolWorkItem
    {
        private int awake;

        public void Wake()
        {
            if (Interlocked.Exchange(ref awake, 1) == 0)
            {
                ThreadPool.UnsafeQueueUserWorkItem(this, preferLocal: false);
            }
        }

        public void Execute()
        {
            for (int idle = 0; idle < IdleSpins; idle = team.RunUnclaimed(worker) ? 0 : idle + 1)
            {
                Thread.SpinWait(1);
            }

            Volatile.Write(ref awake, 0);
        }
    }
}
