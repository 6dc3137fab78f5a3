using System.IO.Compression;
using System.Xml.Linq;

namespace Bura.Package.Tests;

[Collection(nameof(LocalFeed))]
public class DependencyTests(LocalFeed feed)
{
    [PackageFact]
    public void APackageThatUsesTheRuntimesInternalsNeedsItsExactVersion()
    {
        using var package = ZipFile.OpenRead(Path.Combine(feed.Packages, $"Bura.MathNet.{LocalFeed.Version}.nupkg"));
        var versions = XDocument.Load(package.GetEntry("Bura.MathNet.nuspec").Open()).Descendants()
            .Where(element => element.Name.LocalName == "dependency")
            .ToLookup(element => (string)element.Attribute("id"), element => (string)element.Attribute("version"));
        Assert.Equal($"[{LocalFeed.Version}]", Assert.Single(versions["Bura.Runtime"].Distinct()));
        Assert.DoesNotContain("[", Assert.Single(versions["MathNet.Numerics"].Distinct()), StringComparison.Ordinal);
    }
}
