using System.Reflection;
using Bura.Generator.Models;
using Bura.Precompute;

namespace Bura.Generator.Resolution;

/// <summary>What the index and <c>Bura.Catalogue</c> need of one entry.</summary>
internal sealed record CatalogueRow(EntrySpecification Specification, double Error, EquatableArray<double> OperatorForm);

/// <summary>The files of precompute/data, which travel inside the generator. They were certified when they were written.</summary>
internal static class EmbeddedData
{
    private const string FamilyExtension = ".family";

    private static readonly Assembly Owner = typeof(EmbeddedData).Assembly;
    private static readonly HashSet<string> Resources = [.. Owner.GetManifestResourceNames()];

    // Threads that race here compute the same values, so neither field needs a lock.
    private static CatalogueRow[]? rows;
    private static byte[]? families;

    public static Entry? Find(EntrySpecification specification) =>
        EntryNames.ShortName(specification) + EntryFile.Extension is var resource && Resources.Contains(resource) ? EntryFile.Read(Read(resource)) : null;

    public static IReadOnlyList<CatalogueRow> Catalogue(CancellationToken cancellation) => rows ??=
    [
        .. PaperCatalogue.Specifications.Select(specification =>
        {
            cancellation.ThrowIfCancellationRequested();
            var entry = Find(specification) ?? throw new InvalidOperationException($"The generator was built without the {specification}.");
            return new CatalogueRow(specification, entry.ErrorBound, Coefficients.Round([entry.Constant, .. entry.Shifts, .. entry.Weights]));
        }),
    ];

    public static byte[] Families() => families ??= FamilyPack.Pack(Resources.Where(static name => name.EndsWith(FamilyExtension, StringComparison.Ordinal)).Select(Read));

    private static string Read(string resource)
    {
        using var reader = new StreamReader(Owner.GetManifestResourceStream(resource));
        return reader.ReadToEnd();
    }
}
