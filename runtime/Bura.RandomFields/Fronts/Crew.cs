using Bura.Threading;

namespace Bura.RandomFields.Fronts;

/// <summary>The threads of one calculation, and the token that stops them.</summary>
internal sealed class Crew(int threads, CancellationToken cancellation)
{
    public WorkerTeam Team { get; } = new(threads);

    public CancellationToken Cancellation => cancellation;

    /// <summary>Runs each part with its number and its thread's. A part must not use the team itself.</summary>
    public void Run(int parts, Action<int, int> work) => Team.Run(new Work(work), parts);

    public T[] Map<T>(int parts, Func<int, T> work)
    {
        var results = new T[parts];
        Run(parts, (part, _) => results[part] = work(part));
        return results;
    }

    private sealed class Work(Action<int, int> work) : IPartedWork
    {
        public void Run(int part, int worker) => work(part, worker);
    }
}
