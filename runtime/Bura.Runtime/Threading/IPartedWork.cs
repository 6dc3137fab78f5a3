namespace Bura.Threading;

/// <summary>Work in numbered parts. Parts start in ascending order, so one may wait for an earlier one.</summary>
internal interface IPartedWork
{
    /// <param name="part">The part to do.</param>
    /// <param name="worker">
    /// Below the team's size, and unique among the parts that are running; 0 is the calling thread.
    /// </param>
    void Run(int part, int worker);
}
