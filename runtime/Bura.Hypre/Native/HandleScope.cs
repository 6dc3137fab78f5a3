namespace Bura.Hypre.Native;

/// <summary>
/// Owns native handles and inner scopes, and frees them in reverse order. There is no finalizer, since MPI
/// may not be called from the finalizer's thread; instead the session's scope holds every other.
/// </summary>
internal sealed class HandleScope : IDisposable
{
    private readonly HandleScope? outer;
    private readonly List<HandleScope> inner = [];
    private readonly Stack<(nint Handle, Action<nint> Destroy)> handles = new();

    public HandleScope(HandleScope? outer = null)
    {
        this.outer = outer;
        outer?.inner.Add(this);
    }

    public bool IsDisposed { get; private set; }

    public nint Own(nint handle, Action<nint> destroy)
    {
        handles.Push((handle, destroy));
        return handle;
    }

    /// <summary>Call this before any use of the handles.</summary>
    /// <exception cref="ObjectDisposedException">They are freed, or MPI has ended.</exception>
    /// <exception cref="InvalidOperationException">This thread may not call MPI.</exception>
    public void ThrowIfUnusable(Type owner)
    {
        ObjectDisposedException.ThrowIf(IsDisposed || MpiLifetime.HasEnded, owner);
        MpiLifetime.CheckThread();
    }

    public void Dispose()
    {
        IsDisposed = true;
        outer?.inner.Remove(this);
        while (inner.Count > 0)
        {
            inner[^1].Dispose();
        }

        // Once a host has ended MPI, or on a thread that it does not allow, a call could abort the process.
        while (handles.TryPop(out var owned) && !MpiLifetime.HasEnded && MpiLifetime.AllowsThisThread)
        {
            owned.Destroy(owned.Handle);
        }
    }
}
