using System.Runtime.CompilerServices;
using Bura.Threading;

namespace Bura.Cholesky;

/// <summary>Which panels a team has finished in one pass over a factor, so that a thread can wait for one.</summary>
internal sealed class PanelProgress(int panels, WorkerTeam team)
{
    private readonly bool[] finished = new bool[panels];

    public WorkerTeam Team => team;

    public void Reset() => Array.Clear(finished);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Finish(int panel) => Volatile.Write(ref finished[panel], true);

    /// <returns>False if another thread has failed, and the panel may never be finished.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Await(int panel) => Volatile.Read(ref finished[panel]) || Wait(panel);

    private bool Wait(int panel)
    {
        var wait = default(SpinWait);
        while (!Volatile.Read(ref finished[panel]))
        {
            if (team.HasFailed)
            {
                return false;
            }

            wait.SpinOnce(sleep1Threshold: -1);
        }

        return true;
    }
}
