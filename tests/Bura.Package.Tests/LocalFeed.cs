using System.Security;

namespace Bura.Package.Tests;

/// <summary>The packages of a fresh clone, and a folder outside it in which projects can use them.</summary>
public sealed class LocalFeed : IDisposable
{
    /// <summary>A version that no published package has, so that only this feed can supply it.</summary>
    internal const string Version = "0.0.1-local";

    // A space and a '#' are common in users' paths, and both are special to some part of a build.
    private const string Work = "C# projects";

    private readonly ScratchFolder scratch = new();
    private readonly Lazy<string> packages;

    // Lazy, because xunit makes a fixture even when all its tests are skipped.
    public LocalFeed() => packages = new Lazy<string>(Pack);

    internal string Packages => packages.Value;

    public void Dispose() => scratch.Dispose();

    internal static string Reference(string package) =>
        $"<ItemGroup><PackageReference Include='{package}' Version='{Version}' /></ItemGroup>";

    internal string CreateFolder(string name) => Directory.CreateDirectory(scratch.PathTo($"{Work}/{name}")).FullName;

    /// <summary>
    /// Writes a project that has the named files of Consumers/ as its source, and returns its folder.
    /// </summary>
    internal string CreateProject(string name, string framework, string xml, params string[] sources)
    {
        string project = scratch.Write($"{Work}/{name}/{name}.csproj", $"""
            <Project Sdk="Microsoft.NET.Sdk">
              <PropertyGroup>
                <TargetFramework>{framework}</TargetFramework>
                <TreatWarningsAsErrors>true</TreatWarningsAsErrors>
                <GenerateDocumentationFile>true</GenerateDocumentationFile>
                <Nullable Condition="'$(TargetFramework)' != 'netstandard2.0'">enable</Nullable>
              </PropertyGroup>
              {xml}
            </Project>
            """);
        string folder = Path.GetDirectoryName(project);
        foreach (string source in sources)
        {
            File.Copy(Repository.PathTo($"tests/Bura.Package.Tests/Consumers/{source}"), Path.Combine(folder, source));
        }

        return folder;
    }

    /// <summary>Runs <c>dotnet</c> with this feed and a private package folder.</summary>
    internal ProcessResult Dotnet(string folder, params string[] arguments)
    {
        _ = Packages;

        // A compiler server would keep the generator loaded from a folder that is about to be deleted.
        var environment = new Dictionary<string, string>
        {
            ["NUGET_PACKAGES"] = scratch.PathTo("installed"),
            ["UseSharedCompilation"] = "false",
        };
        return DotnetCommand.Run(folder, arguments, environment);
    }

    /// <summary>Builds the project that is named as its folder is, and returns what it prints.</summary>
    internal string BuildAndRun(string folder, params string[] options)
    {
        Dotnet(folder, ["build", "--output", "out", .. options]).EnsureSuccess();
        return Dotnet(folder, Path.Combine("out", Path.GetFileName(folder) + ".dll")).EnsureSuccess().Output.Trim();
    }

    /// <summary>Installs a .NET tool, once, and returns the path of its command.</summary>
    internal string InstallTool(string package, string command)
    {
        string folder = scratch.PathTo($"tools/{package}");
        if (!Directory.Exists(folder))
        {
            Dotnet(scratch.PathTo(Work), "tool", "install", package, "--version", Version, "--tool-path", folder)
                .EnsureSuccess();
        }

        return Path.Combine(folder, command);
    }

    private string Pack()
    {
        string source = Checkout.CloneInto(scratch, "clone"), feed = scratch.PathTo("feed");
        DotnetCommand
            .Run(source, ["pack", "Bura.CodeGen.sln", "--output", feed, $"-p:Version={Version}"], [])
            .EnsureSuccess();

        // Packing has just restored every third-party package that ours depend on, so no network is needed.
        string restored = DotnetCommand
            .Run(source, ["nuget", "locals", "global-packages", "--list"], [])
            .EnsureSuccess()
            .Output.Split(':', 2)[1]
            .Trim();
        scratch.Write($"{Work}/NuGet.Config", $"""
            <configuration>
              <packageSources>
                <clear />
                <add key="bura" value="{SecurityElement.Escape(feed)}" />
                <add key="restored" value="{SecurityElement.Escape(restored)}" />
              </packageSources>
            </configuration>
            """);
        return feed;
    }
}
