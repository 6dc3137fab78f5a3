using System.Collections.Concurrent;
using Bura.Generator.Models;
using Bura.Precompute;

namespace Bura.Generator.Resolution;

/// <summary>
/// Finds an approximation in the project's files, the catalogue or a cache, and only then runs Remez.
/// </summary>
internal static class Resolver
{
    // More than any project names. It keeps an editor that stays open for weeks from growing.
    private const int MostRemembered = 1024;

    // Outlives one compilation, as the compiler server and the editor do.
    private static readonly ConcurrentDictionary<Request, Attempt> Attempts = new();

    public static ResolvedOrder Resolve(
        Order order,
        EquatableArray<Coefficients> projectFiles,
        DiskCache? disk,
        CancellationToken cancellation)
    {
        var request = order.Request;
        var fitting = projectFiles.Where(file => request.IsMetBy(file.Specification, file.Error));
        if (fitting.OrderBy(static file => file.Degree).FirstOrDefault() is { } own)
        {
            return new ResolvedOrder(order, own, null);
        }

        if (request.Tolerance is null && EmbeddedData.Find(request.Specification) is { } catalogued)
        {
            return new ResolvedOrder(order, new Coefficients(catalogued), null);
        }

        if (disk?.Read(request) is not { } attempt)
        {
            attempt = Compute(request, cancellation);
            disk?.Write(request, attempt);
        }

        return new ResolvedOrder(order, attempt.Entry is { } entry ? new Coefficients(entry) : null, attempt.Failure);
    }

    /// <summary>Runs Remez once for a request, whether it succeeds or fails. A cancelled run is forgotten.</summary>
    internal static Attempt Compute(Request request, CancellationToken cancellation)
    {
        if (Attempts.Count >= MostRemembered)
        {
            Attempts.Clear();
        }

        return Attempts.GetOrAdd(request, _ => Run(request, cancellation));
    }

    private static Attempt Run(Request request, CancellationToken cancellation)
    {
        var (problem, tolerance) = request;
        try
        {
            var entry = tolerance is null
                ? EntryCalculator.Compute(problem, cancellation: cancellation)
                : EntryCalculator.ComputeForTolerance(problem, tolerance, inDoubles: true, cancellation: cancellation);
            return new Attempt(entry, null);
        }
        catch (PrecomputeException refusal)
        {
            return new Attempt(null, refusal.Message);
        }
    }
}
