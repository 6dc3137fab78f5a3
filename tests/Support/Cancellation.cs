namespace Bura.Tests;

internal static class Cancellation
{
    /// <summary>
    /// A token that is cancelled soon, by a thread of its own. A timer needs the thread pool, which other tests can
    /// keep busy until the work has ended.
    /// </summary>
    public static CancellationToken After(int milliseconds)
    {
        var source = new CancellationTokenSource();
        new Thread(WaitAndCancel) { IsBackground = true }.Start();
        return source.Token;

        void WaitAndCancel()
        {
            Thread.Sleep(milliseconds);
            source.Cancel();
        }
    }
}
