using System.Collections.Concurrent;
using System.Diagnostics;
using System.Runtime.ExceptionServices;

namespace Bura.Tool;

/// <summary>
/// One run's surroundings. Results go to <paramref name="Output"/>, and progress and messages to
/// <paramref name="Errors"/>.
/// </summary>
internal sealed record Session(TextWriter Output, TextWriter Errors, bool IsTerminal, CancellationToken Cancellation)
{
    // Work that ends this soon needs no lines of progress.
    private static readonly TimeSpan QuietTime = TimeSpan.FromSeconds(0.5);

    // Where there is no terminal, progress takes at most so many lines.
    private const int ProgressLines = 10;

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

    /// <summary>Says what a file holds if its name suggests something else.</summary>
    public void WarnOfName(string? path, string written, params string[] extensions)
    {
        string extension = Path.GetExtension(path)?.ToLowerInvariant() ?? "";
        if (extension.Length > 0 && !extensions.Contains(extension))
        {
            Runner.Warn($"{path} was written as {written}, whatever its name says.");
        }
    }

    public Entry[] Compute(IReadOnlyList<EntrySpecification> specifications) =>
        Map("Computing", specifications, wanted => EntryCalculator.Compute(wanted, cancellation: Cancellation));

    /// <summary>
    /// Works on the items in parallel and keeps their order, with a progress bar on a terminal and a line for each
    /// tenth elsewhere.
    /// </summary>
    public TResult[] Map<TItem, TResult>(string activity, IReadOnlyList<TItem> items, Func<TItem, TResult> work)
    {
        if (!IsTerminal)
        {
            var clock = Stopwatch.StartNew();
            return Map(items, work, done =>
            {
                bool entersNewShare = done * ProgressLines / items.Count > (done - 1) * ProgressLines / items.Count;
                if (entersNewShare && clock.Elapsed > QuietTime)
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
        var options = new ParallelOptions
        {
            CancellationToken = Cancellation,
            MaxDegreeOfParallelism = Environment.ProcessorCount,
        };

        // Items differ greatly in cost, so each thread takes one at a time.
        var indices = Partitioner.Create(Enumerable.Range(0, items.Count), EnumerablePartitionerOptions.NoBuffering);
        try
        {
            Parallel.ForEach(indices, options, index =>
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
