using System.Collections.Concurrent;
using Bura.Generator.Models;
using Bura.Precompute;

namespace Bura.Generator.Resolution;

/// <summary>An order with its coefficients, or with the reason why there are none.</summary>
internal sealed record Outcome(Order Order, Coefficients? Coefficients, string? Failure);

/// <summary>Finds an approximation in the project's files, the catalogue or a cache, and only then runs Remez.</summary>
internal static class Resolver
{
    private const int MostRemembered = 1024;

    // Outlives one compilation, as the compiler server and the editor do.
    private static readonly ConcurrentDictionary<Request, Entry> Computed = new();

    public static Outcome Resolve(Order order, EquatableArray<Coefficients> projectFiles, DiskCache? disk, CancellationToken cancellation)
    {
        var request = order.Request;
        if (projectFiles.Where(file => request.IsMetBy(file.Specification, file.Error)).OrderBy(static file => file.Degree).FirstOrDefault() is { } own)
        {
            return new Outcome(order, own, null);
        }

        try
        {
            var entry = (request.Tolerance is null ? EmbeddedData.Find(request.Specification) : null) ?? disk?.Read(request);
            if (entry is null)
            {
                entry = Compute(request, cancellation);
                disk?.Write(request, entry);
            }

            return new Outcome(order, new Coefficients(entry), null);
        }
        catch (PrecomputeException refusal)
        {
            return new Outcome(order, null, refusal.Message);
        }
    }

    internal static Entry Compute(Request request, CancellationToken cancellation)
    {
        if (Computed.Count >= MostRemembered)
        {
            Computed.Clear();
        }

        return Computed.GetOrAdd(request, _ => request.Tolerance is null
            ? EntryCalculator.Compute(request.Specification, cancellation: cancellation)
            : EntryCalculator.ComputeForTolerance(request.Specification, request.Tolerance, inDoubles: true, cancellation: cancellation));
    }
}
