using System.IO.Compression;
using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;

namespace Bura.Package.Tests;

/// <summary>Whatever a package bundles of other people's work comes with its licence.</summary>
[Collection(nameof(LocalFeed))]
public class LicenseTests(LocalFeed feed)
{
    [PackageFact]
    public void EachBundledAssemblyAndFontHasItsNotice()
    {
        var needed = new HashSet<string>();
        Assert.All(Directory.GetFiles(feed.Packages, "*.nupkg"), path =>
        {
            using var package = ZipFile.OpenRead(path);
            foreach (string notice in package.Entries.SelectMany(NoticesFor))
            {
                needed.Add(notice);
                Assert.True(
                    package.Entries.Any(entry => entry.Name == notice && entry.Length > 0),
                    $"The package lacks {notice}. See licenses/README.md.");
            }
        });

        // Nor does the folder keep a notice for something that is gone.
        var kept = Directory.GetFiles(Repository.PathTo("licenses"), "*.txt").Select(Path.GetFileName);
        Assert.Equal(kept.Append("FONT-LICENSE.txt").Order(), needed.Order());
    }

    private static IEnumerable<string> NoticesFor(ZipArchiveEntry file)
    {
        if (Path.GetExtension(file.Name) is not (".dll" or ".so" or ".dylib"))
        {
            return [];
        }

        bool isOurs = file.Name.StartsWith("bura", StringComparison.OrdinalIgnoreCase);
        return isOurs ? NoticesInside(file) : [Path.ChangeExtension(file.Name, "txt")];
    }

    private static List<string> NoticesInside(ZipArchiveEntry assembly)
    {
        using var bytes = new MemoryStream();
        using (Stream packed = assembly.Open())
        {
            packed.CopyTo(bytes);
        }

        bytes.Position = 0;
        using var image = new PEReader(bytes);
        MetadataReader metadata = image.GetMetadataReader();
        var resources = metadata.ManifestResources.Select(each => metadata.GetManifestResource(each).Name);
        var types = metadata.TypeDefinitions.Select(each => metadata.GetTypeDefinition(each).Name);

        List<string> notices = [];
        if (resources.Any(name => Path.GetExtension(metadata.GetString(name)) is ".ttf" or ".otf"))
        {
            notices.Add("FONT-LICENSE.txt");
        }

        // PolySharp supplies this type of the framework's, among others, where the framework is too old.
        if (types.Any(name => metadata.GetString(name) == "IsExternalInit"))
        {
            notices.Add("PolySharp.txt");
        }

        return notices;
    }
}
