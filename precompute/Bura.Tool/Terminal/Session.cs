using System.Collections.Concurrent;
using System.Diagnostics;
using System.Runtime.ExceptionServices;

namespace Bura.Tool;

/// <summary>One run's surroundings. Results go to <paramref name="Output"/>, and progress and messages to <paramref name="Errors"/>.</summary>
internal sealed record Session(TextWriter Output, TextWriter Errors, bool IsTerminal, CancellationToken Cancellation)
{
    // Work that ends this soon needs no lines of progress.
    private static readonly TimeSpan QuietTime = TimeSpan.FromSeconds(0.5);

    public CommandRunner Runner { get; } = new("bura", Output, Errors);

    /// <summary>Prints a result, or puts it in a file if one is named.</summary>
    public void Deliver(string text, string? path)
    {
        Cancellation.ThrowIfCancellationRequested();
        if (path is null)
        {
            Output.Write(text);
        }
        else
        {
            SafeFiles.Write(path, text);
        }
    }

    /// <summary>Works on the items in parallel and keeps their order, with a progress bar on a terminal and a line for each tenth elsewhere.</summary>
    public TResult[] Map<TItem, TResult>(string activity, IReadOnlyList<TItem> items, Func<TItem, TResult> work)
    {
        if (!IsTerminal)
        {
            var clock = Stopwatch.StartNew();
            return Map(items, work, done =>
            {
                if (clock.Elapsed > QuietTime && done * 10 / items.Count > (done - 1) * 10 / items.Count)
                {
                    Errors.WriteLine($"{activity}: {done} of {items.Count}");
                }
            });
        }

        using var line = new ProgressLine(Errors);
        return Map(items, work, done => line.Show(activity, (double)done / items.Count));
    }

    private TResult[] Map<TItem, TResult>(IReadOnlyList<TItem> items, Func<TItem, TResult> work, Action<int> report)
    {
        var results = new TResult[items.Count];
        int done = 0;
        var options = new ParallelOptions { CancellationToken = Cancellation, MaxDegreeOfParallelism = Environment.ProcessorCount };
        try
        {
            Parallel.ForEach(Partitioner.Create(Enumerable.Range(0, items.Count), EnumerablePartitionerOptions.NoBuffering), options, index =>
            {
                results[index] = work(items[index]);
                lock (results)
                {
                    report(++done);
                }
            });
        }
        catch (AggregateException problems)
        {
            ExceptionDispatchInfo.Throw(problems.InnerExceptions[0]);
        }

        return results;
    }
}
