using System.Collections.Concurrent;
using System.Runtime.CompilerServices;

namespace Bura.Native.Boundary;

/// <summary>
/// The objects that C holds. A handle is a serial number and not an address, and none is given out twice, so one that
/// is stale or made up is always recognised.
/// </summary>
internal static class Handles
{
    private static readonly ConcurrentDictionary<nint, object> Live = new();
    private static long serial;

    public static bool IsAnyLive => !Live.IsEmpty;

    public static nint Add(object target)
    {
        nint handle = (nint)Interlocked.Increment(ref serial);
        Live[handle] = target;
        return handle;
    }

    public static T Get<T>(nint handle, string kind)
        where T : class => Live.GetValueOrDefault(handle) as T ?? throw Unknown(handle, kind);

    public static void Free<T>(nint handle, string kind)
        where T : class
    {
        if (handle != 0)
        {
            Remove<T>(handle, kind);
            MemoryReturn.AfterFree();
        }
    }

    // Apart, so that nothing on the stack still reaches the object when its memory is collected.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void Remove<T>(nint handle, string kind)
        where T : class
    {
        T target = Get<T>(handle, kind);

        // Of two threads that free one handle, only one gets past this.
        if (!Live.TryRemove(handle, out _))
        {
            throw Unknown(handle, kind);
        }

        (target as IDisposable)?.Dispose();
    }

    private static InvalidInputException Unknown(nint handle, string kind) => handle == 0
        ? Arguments.Bad($"The {kind} is null. Give one that was created successfully.")
        : Arguments.Bad($"The {kind} has been freed, or is a handle of another kind. Give a live {kind}.");
}
