namespace Bura.Tests;

/// <summary>
/// Publishes programs without touching the binaries in the checkout, which other tests may be running.
/// </summary>
internal static class Publishing
{
    /// <returns>The folder of the published program. A warning of any kind is an error.</returns>
    public static string Publish(string project, ScratchFolder scratch, string name, params string[] options)
    {
        string folder = scratch.PathTo(name);

        // The test host's own MSBuild settings must not leak in.
        var environment = new Dictionary<string, string?>
        {
            ["MSBuildSDKsPath"] = null,
            ["MSBuildExtensionsPath"] = null,
            ["MSBUILDDISABLENODEREUSE"] = "1",
        };
        string[] arguments =
        [
            "publish",
            project,
            "-c", "Release", "-o",
            folder,
            "--artifacts-path",
            scratch.PathTo("artifacts"),
            "-warnaserror",
            .. options,
        ];
        ChildProcess.Run("dotnet", arguments, environment: environment, timeoutSeconds: 900).EnsureSuccess();
        return folder;
    }

    /// <returns>The path of a Native AOT program that does nothing, with the settings of samples/Embedded.</returns>
    public static string EmptyProgram(ScratchFolder scratch)
    {
        scratch.Write("source/Program.cs", "return 0;");
        string project = scratch.Write("source/Empty.csproj", """
            <Project Sdk="Microsoft.NET.Sdk">
              <PropertyGroup>
                <OutputType>Exe</OutputType>
                <TargetFramework>net10.0</TargetFramework>
                <PublishAot>true</PublishAot>
                <InvariantGlobalization>true</InvariantGlobalization>
              </PropertyGroup>
            </Project>
            """);
        return Path.Combine(Publish(project, scratch, "empty"), "Empty");
    }
}
