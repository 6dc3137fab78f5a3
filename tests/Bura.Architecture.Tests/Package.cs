using System.Xml.Linq;
using Mono.Cecil;

namespace Bura.Architecture.Tests;

/// <summary>A project that is shipped: its file, its sources, and the assembly built with these tests.</summary>
internal sealed class Package
{
    private static readonly string[] TopFolders = ["generator", "precompute", "runtime"];

    private readonly XDocument project;

    private Package(string projectPath)
    {
        project = XDocument.Load(projectPath);
        Name = Path.GetFileNameWithoutExtension(projectPath);
        Folder = Path.GetDirectoryName(projectPath);
    }

    public static Package[] All { get; } =
    [
        .. from top in TopFolders
           from folder in Directory.GetDirectories(Repository.PathTo(top))
           from path in Directory.GetFiles(folder, "*.csproj")
           select new Package(path),
    ];

    public string Name { get; }

    public string Folder { get; }

    public string AssemblyName => project.Descendants("AssemblyName").SingleOrDefault()?.Value ?? Name;

    /// <summary>Relative to its folder, with forward slashes.</summary>
    public IEnumerable<string> Sources => Directory.EnumerateFiles(Folder, "*.cs", SearchOption.AllDirectories)
        .Select(path => Path.GetRelativePath(Folder, path).Replace('\\', '/'))
        .Where(path => path.Split('/')[0] is not ("bin" or "obj"));

    public static Package Named(string name) => All.Single(package => package.Name == name);

    /// <summary>What the items of one kind include, such as each <c>ProjectReference</c>.</summary>
    public IEnumerable<string> Included(string item) =>
        project.Descendants(item).SelectMany(element => element.Attribute("Include")?.Value.Split(';') ?? []);

    public ModuleDefinition ReadModule()
    {
        string framework = project.Descendants("TargetFramework").SingleOrDefault()?.Value ?? "net10.0";
        string configuration = new DirectoryInfo(AppContext.BaseDirectory).Parent.Name;
        string path = Path.Combine(Folder, "bin", configuration, framework, $"{AssemblyName}.dll");
        return ModuleDefinition.ReadModule(new MemoryStream(File.ReadAllBytes(path)));
    }
}
