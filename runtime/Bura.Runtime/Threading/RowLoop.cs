using Bura.Vectorization;

namespace Bura.Threading;

/// <summary>
/// Runs a loop over rows on several threads, for set-up, where a delegate may be allocated. The blocks do not depend
/// on the number of threads, and so neither does any sum. For one calling thread.
/// </summary>
internal sealed class RowLoop(int threads) : IPartedWork
{
    // Long enough that handing out a block costs nothing beside it.
    private const int BlockLength = 8192;

    private readonly WorkerTeam team = new(threads);
    private Action<int, int>? body;

    public int Threads => threads;

    /// <summary>Calls the body with each number below <paramref name="parts"/>, and that of its worker.</summary>
    public void ForParts(int parts, Action<int, int> body)
    {
        this.body = body;
        team.Run(this, parts);
        this.body = null;
    }

    /// <summary>Calls the body with the start and end of each block.</summary>
    public void For(int size, Action<int, int> body)
    {
        var blocks = new RowBlocks(size, BlockLength);
        ForParts(blocks.Count, (part, _) => body(blocks[part].Start, blocks[part].End));
    }

    /// <summary>What the body returns for each block, in order.</summary>
    public TResult[] Map<TResult>(int size, Func<int, int, TResult> body)
    {
        var results = new TResult[new RowBlocks(size, BlockLength).Count];
        For(size, (start, end) => results[start / BlockLength] = body(start, end));
        return results;
    }

    public double Sum(int size, Func<int, int, double> body) => RowBlocks.Total(Map(size, body));

    /// <summary>The largest result, or NaN if any is.</summary>
    public double Max(int size, Func<int, int, double> body) =>
        Map(size, body).Aggregate(double.NegativeInfinity, Math.Max);

    public double Dot(double[] x, double[] y) =>
        Sum(x.Length, (start, end) => Vectors.Dot(x.AsSpan(start..end), y.AsSpan(start..end)));

    /// <summary>result = a·x + b·y. The result may be x or y.</summary>
    public void Combine(double a, double[] x, double b, double[] y, double[] result) => For(
        x.Length,
        (start, end) => Vectors.Combine(a, x.AsSpan(start..end), b, y.AsSpan(start..end), result.AsSpan(start..end)));

    void IPartedWork.Run(int part, int worker) => body!(part, worker);
}
