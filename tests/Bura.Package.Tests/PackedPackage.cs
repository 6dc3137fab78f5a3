using System.IO.Compression;
using System.Xml.Linq;

namespace Bura.Package.Tests;

/// <summary>What a feed shows of one package.</summary>
internal sealed class PackedPackage
{
    private readonly XElement metadata;

    public PackedPackage(string path)
    {
        using var package = ZipFile.OpenRead(path);
        using var page = new StreamReader(package.GetEntry("README.md").Open());
        metadata = XDocument
            .Load(package.Entries.Single(entry => entry.Name.EndsWith(".nuspec", StringComparison.Ordinal)).Open())
            .Root;
        Page = page.ReadToEnd();
        Files = [.. package.Entries.Select(entry => entry.FullName)];
        SymbolsPath = Path.ChangeExtension(path, "snupkg");
    }

    public string Id => this["id"];

    public string Page { get; }

    public string[] Files { get; }

    public string SymbolsPath { get; }

    public bool IsTool => Files.Any(file => file.EndsWith("DotnetToolSettings.xml", StringComparison.Ordinal));

    public string this[string field] =>
        metadata.Descendants().SingleOrDefault(element => element.Name.LocalName == field)?.Value;

    public override string ToString() => Id;
}
