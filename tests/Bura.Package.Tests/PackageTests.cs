using System.IO.Compression;
using System.Reflection.PortableExecutable;
using System.Text.Json;

namespace Bura.Package.Tests;

[Collection(nameof(LocalFeed))]
public class PackageTests(LocalFeed feed)
{
    private const string Program = "<PropertyGroup><OutputType>Exe</OutputType></PropertyGroup>";

    // Every project of runtime/ is a package, but for the commands' shared library and the C one.
    private static readonly string[] Names =
    [
        .. Directory
            .GetFiles(Repository.PathTo("runtime"), "*.csproj", SearchOption.AllDirectories)
            .Select(Path.GetFileNameWithoutExtension)
            .Except(["Bura.Commands", "Bura.Native"])
            .Concat(["Bura.CodeGen", "Bura.Tool"])
            .Order(),
    ];

    private static readonly string CodeGen = LocalFeed.Reference("Bura.CodeGen");

    private IEnumerable<string> Libraries => Names.Where(name => !IsTool(name) && name != "Bura.CodeGen");

    [PackageFact]
    public void PackingMakesExactlyTheListedPackages() =>
        Assert.Equal(
            Names.Select(name => $"{name}.{LocalFeed.Version}.nupkg"),
            Directory.GetFiles(feed.Packages, "*.nupkg").Select(Path.GetFileName).Order());

    [PackageFact]
    public void OnePackageReferenceIsEnoughToSolve()
    {
        string folder = feed.CreateProject("Solve", "net10.0", Program + CodeGen, "Solve.cs");

        Assert.Equal("5 of 5 within their bounds", feed.BuildAndRun(folder));
        string[] shipped =
        [
            .. Directory.GetFiles(Path.Combine(folder, "out"), "*.dll").Select(Path.GetFileName).Order(),
        ];
        Assert.Equal(["Bura.Runtime.dll", "Solve.dll"], shipped);
        Assert.Equal(2, Directory.GetFiles(Path.Combine(folder, "obj", "bura")).Length);
    }

    [PackageFact]
    public void ThePackagesThatTheReadmeAddsBuildItsExample()
    {
        const string AsInTheTemplate = "<PropertyGroup><ImplicitUsings>enable</ImplicitUsings></PropertyGroup>";
        string folder = feed.CreateProject("Example", "net10.0", Program + AsInTheTemplate);
        foreach (string package in Readme.ArgumentsOf("dotnet add package"))
        {
            feed.Dotnet(folder, "add", "package", package, "--version", LocalFeed.Version).EnsureSuccess();
        }

        Readme.AssertExampleRuns(folder, arguments => feed.Dotnet(folder, arguments));
    }

    [PackageFact]
    public void ANetStandardLibraryAndItsFriendEachGetTheirConstants()
    {
        feed.CreateProject(
            "Library", "netstandard2.0",
            CodeGen + "<ItemGroup><InternalsVisibleTo Include='Friend' /></ItemGroup>",
            "Library.cs");
        string friend = feed.CreateProject(
            "Friend", "net10.0",
            Program + CodeGen + "<ItemGroup><ProjectReference Include='../Library/Library.csproj' /></ItemGroup>",
            "Friend.cs");

        // Without analyzers, because the suppression of CS0436 must not depend on them.
        Assert.Equal("same", feed.BuildAndRun(friend, "-p:RunAnalyzers=false"));
    }

    [PackageFact]
    public void TheOptionalPackagesInstallOnNet8()
    {
        string folder = feed.CreateProject(
            "Optional", "net8.0",
            Program
                + string.Concat(Libraries.Select(LocalFeed.Reference))
                + "<PropertyGroup><RollForward>Major</RollForward><UseAppHost>false</UseAppHost></PropertyGroup>",
            "Optional.cs");

        Assert.Equal(Libraries, feed.BuildAndRun(folder).Split(' '));
    }

    [PackageFact]
    public void DiagnosticsFireFromThePackage()
    {
        string folder = feed.CreateProject(
            "Mistakes", "net10.0",
            CodeGen + "<ItemGroup><AdditionalFiles Include='*.bura' /></ItemGroup>",
            "Mistakes.cs");
        File.WriteAllText(Path.Combine(folder, "broken.bura"), "not a data file");

        var build = feed.Dotnet(folder, "build");

        Assert.NotEqual(0, build.ExitCode);
        Assert.Contains("Mistakes.cs(3,46): error BURA001", build.Output, StringComparison.Ordinal);
        Assert.Contains("Mistakes.cs(7,23): error BURA004", build.Output, StringComparison.Ordinal);
        Assert.Contains("broken.bura(1,1): error BURA007", build.Output, StringComparison.Ordinal);
    }

    [PackageFact]
    public void TheBuraToolInstallsAndTheGeneratorTakesItsFile()
    {
        string bura = feed.InstallTool("Bura.Tool", "bura");
        string folder = feed.CreateProject(
            "Reviewed", "net10.0",
            Program + CodeGen + "<ItemGroup><AdditionalFiles Include='*.bura' /></ItemGroup>",
            "Reviewed.cs");

        ChildProcess
            .Run(
                bura,
                [
                    "compute", "--alpha", "0.37", "--q", "50", "--delta", "1e-10", "--degree", "12", "--format", "data",
                    "--output", "kernel.bura",
                ],
                folder)
            .EnsureSuccess();

        Assert.Equal("12", feed.BuildAndRun(folder));
        Assert.False(Directory.Exists(Path.Combine(folder, "obj", "bura")), "The build computed what the file holds.");
    }

    [PackageFact]
    public void TheSolveToolInstallsAndSolves()
    {
        using var scratch = new ScratchFolder();
        scratch.Write("a.mtx", "%%MatrixMarket matrix coordinate real symmetric\n2 2 3\n1 1 2\n2 1 -1\n2 2 2\n");

        var run = ChildProcess
            .Run(
                feed.InstallTool("Bura.Solve", "bura-solve"),
                ["a.mtx", "--approximation", "q000d8a50k6", "--json"],
                scratch.Root)
            .EnsureSuccess();

        using var report = JsonDocument.Parse(run.Output);
        Assert.Equal(
            (2, 6),
            (report.RootElement.GetProperty("size").GetInt32(), report.RootElement.GetProperty("degree").GetInt32()));
    }

    [PackageFact]
    public void CommandsCarryPortableAssembliesBesideThePrecompiledOnes() => Assert.All(Names.Where(IsTool), name =>
    {
        using var package = ZipFile.OpenRead(Path.Combine(feed.Packages, $"{name}.{LocalFeed.Version}.nupkg"));
        var assemblies = package
            .Entries.Where(entry => entry.Name.EndsWith(".dll", StringComparison.Ordinal))
            .ToArray();
        using var manifest = new StreamReader(
            package
                .Entries.Single(entry => entry.Name.EndsWith(".deps.json", StringComparison.Ordinal))
                .Open());
        string listed = manifest.ReadToEnd();

        Assert.NotEmpty(assemblies);
        Assert.All(assemblies.GroupBy(entry => entry.Name), copies => Assert.Equal(2, copies.Count()));
        Assert.All(assemblies, entry =>
        {
            using var bytes = new MemoryStream();
            entry.Open().CopyTo(bytes);
            bytes.Position = 0;
            bool isPrecompiled = new PEHeaders(bytes).CorHeader!.ManagedNativeHeaderDirectory.Size > 0;
            int folder = entry.FullName.IndexOf("runtimes/", StringComparison.Ordinal);
            Assert.Equal(folder >= 0, isPrecompiled);
            Assert.Contains(isPrecompiled ? entry.FullName[folder..] : entry.Name, listed, StringComparison.Ordinal);
        });
    });

    private bool IsTool(string name) =>
        new PackedPackage(Path.Combine(feed.Packages, $"{name}.{LocalFeed.Version}.nupkg")).IsTool;
}
