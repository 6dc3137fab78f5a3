using System.Reflection;
using Bura.Generator.Models;
using Bura.Precompute;

namespace Bura.Generator.Resolution;

/// <summary>
/// The files of precompute/data, which travel inside the generator. They were certified when they were written.
/// </summary>
internal static class EmbeddedData
{
    private static readonly Assembly Owner = typeof(EmbeddedData).Assembly;
    private static readonly HashSet<string> Resources = [.. Owner.GetManifestResourceNames()];

    // Threads that race here compute the same values, so neither field needs a lock.
    private static CatalogueRow[]? rows;
    private static byte[]? families;

    public static Entry? Find(EntrySpecification specification)
    {
        string resource = EntryNames.ShortName(specification) + EntryFile.Extension;
        return Resources.Contains(resource) ? EntryFile.Read(Read(resource)) : null;
    }

    public static IReadOnlyList<CatalogueRow> Catalogue(CancellationToken cancellation) => rows ??=
    [
        .. PaperCatalogue.Specifications.Select(specification =>
        {
            cancellation.ThrowIfCancellationRequested();
            var entry = Find(specification)
                ?? throw new InvalidOperationException($"The generator was built without the {specification}.");
            var operatorForm = Coefficients.Round([entry.Constant, .. entry.Shifts, .. entry.Weights]);
            return new CatalogueRow(specification, entry.ErrorBound, operatorForm);
        }),
    ];

    public static byte[] Families() => families ??= FamilyPack.Pack(Resources.Where(IsFamily).Select(Read));

    private static bool IsFamily(string resource) => resource.EndsWith(FamilyFile.Extension, StringComparison.Ordinal);

    private static string Read(string resource)
    {
        using var reader = new StreamReader(Owner.GetManifestResourceStream(resource));
        return reader.ReadToEnd();
    }
}
