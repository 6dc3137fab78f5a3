using System.Globalization;
using System.IO.Compression;
using System.Text.RegularExpressions;

namespace Bura.Package.Tests;

/// <summary>Holds every package in the feed, whichever they are, to what its page says.</summary>
[Collection(nameof(LocalFeed))]
public class PackagePageTests(LocalFeed feed)
{
    private IEnumerable<PackedPackage> All =>
        Directory.GetFiles(feed.Packages, "*.nupkg").Select(path => new PackedPackage(path));

    [PackageFact]
    public void TheMetadataIsComplete() => Assert.All(All, package =>
    {
        Assert.Equal(("MIT", "README.md", "icon.png"), (package["license"], package["readme"], package["icon"]));
        Assert.Superset(new HashSet<string> { "LICENSE", "icon.png" }, package.Files.ToHashSet());
        Assert.Contains(package["authors"], package["copyright"], StringComparison.Ordinal);
        Assert.Contains(package["copyright"], File.ReadAllText(Repository.PathTo("LICENSE")), StringComparison.Ordinal);
        Assert.Contains("fractional", package["tags"], StringComparison.Ordinal);
        Assert.EndsWith(".", package["description"], StringComparison.Ordinal);
        Assert.Contains(
            package.Files,
            file =>
                file.EndsWith(".dll", StringComparison.Ordinal)
                && package.Files.Contains(Path.ChangeExtension(file, "xml")));
    });

    [PackageFact]
    public void EveryAssemblyOfOursHasSymbols() => Assert.All(All, package =>
    {
        // A symbol server takes none for a generator, which therefore carries its own.
        using var symbols = File.Exists(package.SymbolsPath) ? ZipFile.OpenRead(package.SymbolsPath) : null;
        string[] files = [.. package.Files, .. symbols?.Entries.Select(entry => entry.FullName) ?? []];
        string[] ours =
        [
            .. package.Files.Where(file => Regex.IsMatch(file, @"^(?!.*/runtimes/).*/[Bb]ura[^/]*\.dll$")),
        ];

        Assert.NotEmpty(ours);
        Assert.All(ours, assembly => Assert.Contains(Path.ChangeExtension(assembly, "pdb"), files));
    });

    [PackageFact]
    public void EachPageIsAboutItsPackageAndStandsAlone() => Assert.All(All, package =>
    {
        string prose = Markdown.Prose(package.Page);
        Assert.StartsWith($"# {package.Id}\n", package.Page, StringComparison.Ordinal);
        Assert.Contains(
            $"{(package.IsTool ? "dotnet tool install --global" : "dotnet add package")} {package.Id}\n",
            package.Page,
            StringComparison.Ordinal);

        // A package page shows no HTML, and has nothing for a relative link to point at.
        Assert.DoesNotMatch(@"<[a-z]|\]\((?!https://)", prose);
        Assert.All(
            Regex.Matches(prose, @"`([a-z-]+\.md)`"),
            name => Assert.True(File.Exists(Repository.PathTo($"docs/{name.Groups[1]}")), name.Value));
    });

    // One program for all, since each build takes seconds. An example that only declares a function is only compiled.
    [PackageFact]
    public void TheLibrariesExamplesRun()
    {
        const string Settings =
            "<PropertyGroup><OutputType>Exe</OutputType><ImplicitUsings>enable</ImplicitUsings>"
            + "<NoWarn>CS8321</NoWarn></PropertyGroup>";
        PackedPackage[] libraries = [.. All.Where(package => !package.IsTool)];
        string folder = feed.CreateProject(
            "Pages", "net10.0", Settings + string.Concat(libraries.Select(library => LocalFeed.Reference(library.Id))));
        foreach (var (index, library) in libraries.Index())
        {
            string[] parts = Assert.Single(Markdown.Blocks(library.Page, "csharp")).Split("\n\n", 2);
            File.WriteAllText(
                Path.Combine(folder, $"{library.Id}.cs"),
                $"{parts[0]}\nstatic class Page{index} {{ public static void Run() {{\n{parts[1]}}} }}");
        }

        File.WriteAllLines(Path.Combine(folder, "Program.cs"), libraries.Select((_, index) => $"Page{index}.Run();"));
        WriteInputs(folder);

        feed.BuildAndRun(folder);
        Assert.True(File.Exists(Path.Combine(folder, "u.vtu")));
    }

    [PackageFact]
    public void TheCommandsInstallAndTheirExamplesRunOutsideTheCheckout() =>
        Assert.All(
            All.Where(package => package.IsTool),
            package =>
            {
                using var scratch = new ScratchFolder();
                WriteInputs(scratch.Root);
                foreach (string line in Markdown.Blocks(package.Page, "sh")[1].TrimEnd().Split('\n'))
                {
                    string[] words = line.Replace("\"", "", StringComparison.Ordinal).Split(' ');
                    var run = ChildProcess
                        .Run(feed.InstallTool(package.Id, words[0]), words[1..], scratch.Root)
                        .EnsureSuccess();

                    int output = Array.IndexOf(words, "--output");
                    long length =
                        output < 0 ? run.Output.Length : new FileInfo(scratch.PathTo(words[output + 1])).Length;
                    Assert.NotEqual(0, length);
                }
            });

    /// <summary>The files that the examples name.</summary>
    private static void WriteInputs(string folder)
    {
        var wells =
            from x in Enumerable.Range(0, 8)
            from y in Enumerable.Range(0, 8)
            select string.Create(
                CultureInfo.InvariantCulture,
                $"{x},{y},{Math.Sin(x / 2.0) + Math.Cos(y / 3.0) + (0.1 * Math.Sin(37 * x * y))}");
        File.WriteAllLines(Path.Combine(folder, "wells.csv"), ["x,y,depth", .. wells]);
        File.WriteAllText(
            Path.Combine(folder, "K.mtx"),
            "%%MatrixMarket matrix coordinate real symmetric\n2 2 3\n1 1 2\n2 1 -1\n2 2 2\n");
        File.Copy(Repository.PathTo("samples/Bracket/bracket.msh"), Path.Combine(folder, "part.msh"));
    }
}
