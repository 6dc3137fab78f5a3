namespace Bura.Package.Tests;

/// <summary>Follows docs/fsharp-and-visual-basic.md.</summary>
[Collection(nameof(LocalFeed))]
public class OtherLanguageTests(LocalFeed feed)
{
    private static readonly string Page = File.ReadAllText(Repository.PathTo("docs/fsharp-and-visual-basic.md"));

    // One test, so that the C# library is built once.
    [PackageFact]
    public void BothLanguagesSolveWithTheCoefficientsOfACSharpLibrary()
    {
        string library = feed.CreateProject(
            "Coefficients", "net10.0",
            LocalFeed.Reference("Bura.CodeGen") + "<PropertyGroup><NoWarn>CS1591</NoWarn></PropertyGroup>");
        File.WriteAllText(Path.Combine(library, "Tables.cs"), Assert.Single(Markdown.Blocks(Page, "csharp")));

        Assert.Equal("0.5 6 8", Run("fsharp", "fs", "<Compile Include='Program.fs' />"));
        Assert.Equal("0.5 6 8", Run("vb", "vb", ""));
    }

    private string Run(string language, string extension, string items)
    {
        string folder = feed.CreateFolder($"From{language}");
        File.WriteAllText(Path.Combine(folder, $"Program.{extension}"), Assert.Single(Markdown.Blocks(Page, language)));
        File.WriteAllText(Path.Combine(folder, $"From{language}.{extension}proj"), $"""
            <Project Sdk="Microsoft.NET.Sdk">
              <PropertyGroup>
                <OutputType>Exe</OutputType>
                <TargetFramework>net10.0</TargetFramework>
                <TreatWarningsAsErrors>true</TreatWarningsAsErrors>
                <InvariantGlobalization>true</InvariantGlobalization>
                <OptionStrict>On</OptionStrict>
              </PropertyGroup>
              <ItemGroup>
                <ProjectReference Include="../Coefficients/Coefficients.csproj" />
                {items}
              </ItemGroup>
            </Project>
            """);
        return feed.BuildAndRun(folder);
    }
}
