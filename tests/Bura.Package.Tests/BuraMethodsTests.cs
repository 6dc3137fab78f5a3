using System.Text;

namespace Bura.Package.Tests;

/// <summary>The property that leaves methods out of a program.</summary>
public sealed class BuraMethodsTests : IDisposable
{
    private const string OnlyDirect = """
        Automatic: direct
        Direct: direct
        ConjugateGradients: left out
        Multigrid: left out
        Callback: left out
        """;

    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [PackageFact]
    public void ANativeProgramHoldsOnlyTheListedMethods()
    {
        string project = WriteProject($"""
            <Import Project="{Repository.PathTo("generator/UseGenerator.props")}" />
            <PropertyGroup><PublishAot>true</PublishAot><BuraMethods>Direct</BuraMethods></PropertyGroup>
            <ItemGroup>
              <ProjectReference Include="{Repository.PathTo("runtime/Bura.Runtime/Bura.Runtime.csproj")}" />
            </ItemGroup>
            """);
        string program = Path.Combine(Publishing.Publish(project, scratch, "native"), "Methods");

        Assert.Equal(OnlyDirect, ChildProcess.Run(program, []).EnsureSuccess().Output.Trim());
        byte[] binary = File.ReadAllBytes(program);
        bool Holds(string type) => binary.AsSpan().IndexOf(Encoding.UTF8.GetBytes(type)) >= 0;
        Assert.True(Holds("DirectGroup"));
        Assert.All(["MultigridGroup", "MultiShiftIteration", "PreconditionedGroup"], type => Assert.False(Holds(type)));
    }

    [PackageFact]
    public void ThePackagesPassTheListToTheJitAndRefuseAMisspeltName()
    {
        // Only the two packages that it needs, which is far quicker than the whole feed.
        const string Version = $"-p:Version={LocalFeed.Version}";
        foreach (string package in new[] { "runtime/Bura.Runtime", "generator/Bura.CodeGen" })
        {
            Dotnet("pack", Repository.PathTo(package), "-o", "feed", "--artifacts-path", "built", Version)
                .EnsureSuccess();
        }

        string project = WriteProject(LocalFeed.Reference("Bura.CodeGen"));
        Dotnet("restore", project, "--source", scratch.PathTo("feed"), "--packages", "installed").EnsureSuccess();
        ProcessResult Run(string methods) =>
            Dotnet("run", "--project", project, "--no-restore", $"-p:BuraMethods={methods}");

        Assert.Equal(OnlyDirect, Run("Direct").EnsureSuccess().Output.Trim());
        Assert.Matches(
            "^Automatic: (cg|multigrid)\nDirect: left out\nConjugateGradients: cg\nMultigrid: multigrid\nCallback: cg$",
            Run("Multigrid%3BConjugateGradients").EnsureSuccess().Output.Trim());
        Assert.DoesNotContain("left out", Run("").EnsureSuccess().Output);
        Assert.Contains("BuraMethods lists 'Multgrid', which is no method", Run("Direct%3BMultgrid").Output);
    }

    // A compiler server would keep the generator loaded from a folder that is about to be deleted.
    private ProcessResult Dotnet(params string[] arguments) =>
        DotnetCommand.Run(scratch.Root, arguments, new() { ["UseSharedCompilation"] = "false" });

    private string WriteProject(string xml)
    {
        string source = File.ReadAllText(Repository.PathTo("tests/Bura.Package.Tests/Consumers/Methods.cs"));
        scratch.Write("source/Methods.cs", source);
        return scratch.Write("source/Methods.csproj", $"""
            <Project Sdk="Microsoft.NET.Sdk">
              <PropertyGroup>
                <OutputType>Exe</OutputType>
                <TargetFramework>net10.0</TargetFramework>
                <InvariantGlobalization>true</InvariantGlobalization>
              </PropertyGroup>
              {xml}
            </Project>
            """);
    }
}
