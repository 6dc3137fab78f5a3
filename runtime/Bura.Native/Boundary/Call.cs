namespace Bura.Native.Boundary;

/// <summary>Every exported function runs inside this, since an exception that reached C would abort.</summary>
internal static class Call
{
    [ThreadStatic]
    private static CString? lastError;

    // Not null while this thread is in a call. A callback may ask to free what that very call is using.
    [ThreadStatic]
    private static Action? afterwards;

    private static int running;

    public static bool IsAnyRunning => Volatile.Read(ref running) > 0;

    public static nint LastError => (lastError ?? CString.Empty).Address;

    public static Status Run(Action work)
    {
        if (afterwards is not null)
        {
            return Fail(Arguments.Bad($"Bura was called while it asked whether to stop. Call it after it returns."));
        }

        afterwards = static () => { };
        Interruption.StartClock();
        Interlocked.Increment(ref running);
        Status status = Try(work);
        Interlocked.Decrement(ref running);
        Action waiting = afterwards;
        afterwards = null;
        Try(waiting);
        return status;
    }

    /// <summary>Runs now, or when the call that this thread is already in has ended.</summary>
    public static Status RunWhenFree(Action work)
    {
        if (afterwards is null)
        {
            return Run(work);
        }

        afterwards += () => Try(work);
        return Status.Ok;
    }

    private static Status Try(Action work)
    {
        try
        {
            work();
            return Status.Ok;
        }
        catch (Exception failure)
        {
            return Fail(failure);
        }
    }

    private static Status Fail(Exception failure)
    {
        try
        {
            var (status, message) = Explanations.Of(failure);
            lastError = new CString(message);
            return status;
        }
        catch (OutOfMemoryException)
        {
            lastError = null;
            return Status.OutOfMemory;
        }
    }
}
