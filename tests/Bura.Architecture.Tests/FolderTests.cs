using System.Text.RegularExpressions;

namespace Bura.Architecture.Tests;

/// <summary>The floors inside each package. Those of Bura.Runtime are kept by its own tests.</summary>
public partial class FolderTests
{
    private const string Top = ".";

    // From the ground up. A folder may use those on lower floors, and none on its own. A file that is named here, such
    // as an entry point that chooses among readers, stands apart from its folder.
    private static readonly Dictionary<string, string[][]> Floors = new()
    {
        ["Bura.Discretization"] =
        [
            ["Geometry"],
            ["Location"],
            ["Refinement", "Elements"],
            ["Bounds"],
            ["Operators"],
            ["Solving"],
            ["Estimates"],
            ["Problems"],
            ["Adaptivity"],
            ["Api"],
        ],
        ["Bura.Formats"] =
        [
            ["Compression"],
            ["Input"],
            ["Arrays"],
            ["Tables"],
            ["Meshes"],
            ["Gmsh", "Surfaces", "Vtk"],
            ["Pictures"],
            ["Meshes/MeshFormats.cs"],
            ["Meshes/MeshFile.cs"],
            ["Arrays/ArraySource.cs"],
            ["Arrays/ArrayFile.cs"],
        ],
        ["Bura.RandomFields"] =
            [["Dense", "Results"], ["Fronts", "Inputs"], ["Meshing", "Model"], ["Inference"], ["Fitting"], ["Api"]],
        ["Bura.Native"] = [["Boundary"], ["Layouts"], ["Calls"]],
        ["Bura.Krige"] = [["Options"], ["Input"], ["Output"], [Top]],
        ["Bura.Solve"] = [["Formulas", "ProgressBar.cs"], ["Options"], ["Output"], ["Inputs"], [Top]],
    };

    // The only uses that go upwards. Each is a cycle between two folders, so add none.
    private static readonly Dictionary<string, string[]> Upward = new()
    {
        ["Bura.Discretization"] = ["Mesh uses CellTree", "Mesh uses MeshPoints"],
        ["Bura.Formats"] = ["MeshFile uses ArrayFile"],
    };

    public static TheoryData<string> Packages => [.. Floors.Keys];

    [Theory]
    [MemberData(nameof(Packages))]
    public void EveryFolderHasAFloor(string name) => Assert.Equal(
        Floors[name].SelectMany(floor => floor).Order(),
        Package.Named(name).Sources.Select(source => PlaceOf(name, source)).Distinct().Order());

    [Theory]
    [MemberData(nameof(Packages))]
    public void EachFolderUsesOnlyThoseBelowIt(string name)
    {
        Package package = Package.Named(name);
        Dictionary<string, string> folders = FoldersOfTypes(package);
        var module = Assemblies.Modules[package.AssemblyName];
        int FloorOf(string folder) => Array.FindIndex(Floors[name], floor => floor.Contains(folder));

        // The compiler's own types are in none of the folders.
        var uses =
            from type in module.Types
            from used in Assemblies.TypesUsedBy(type).Where(used => used.Scope == module).Select(Assemblies.Outermost)
            let user = folders.GetValueOrDefault($"{type.Namespace}.{Assemblies.PlainName(type)}")
            let owner = folders.GetValueOrDefault($"{used.Namespace}.{Assemblies.PlainName(used)}")
            where user is not null && owner is not null && user != owner
            select (Text: $"{type.Name} uses {used.Name}", IsDownward: FloorOf(owner) < FloorOf(user));

        string[] upward = [.. uses.Where(use => !use.IsDownward).Select(use => use.Text).Distinct()];
        string[] allowed = Upward.GetValueOrDefault(name, []);
        Findings.AssertNone(upward.Except(allowed), "These do not go down:");
        Findings.AssertNone(allowed.Except(upward), $"Remove these from {nameof(Upward)}:");
        Assert.Contains(uses, use => use.IsDownward);
    }

    private static string PlaceOf(string package, string source)
    {
        if (Floors[package].Any(floor => floor.Contains(source)))
        {
            return source;
        }

        return source.Contains('/') ? source[..source.LastIndexOf('/')] : Top;
    }

    private static Dictionary<string, string> FoldersOfTypes(Package package)
    {
        var folders = new Dictionary<string, string>();
        foreach (string source in package.Sources)
        {
            string text = File.ReadAllText(Path.Combine(package.Folder, source));
            foreach (Match type in TopLevelType().Matches(text))
            {
                folders[$"{Namespace().Match(text).Groups[1]}.{type.Groups[1]}"] = PlaceOf(package.Name, source);
            }
        }

        return folders;
    }

    [GeneratedRegex(@"^namespace ([\w.]+);", RegexOptions.Multiline)]
    private static partial Regex Namespace();

    [GeneratedRegex(@"^(?:[a-z]+ )*(?:class|struct|record|interface|enum|delegate \S+) (\w+)", RegexOptions.Multiline)]
    private static partial Regex TopLevelType();
}
