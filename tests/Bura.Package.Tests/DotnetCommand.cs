namespace Bura.Package.Tests;

/// <summary>Runs <c>dotnet</c> as from a user's terminal.</summary>
internal static class DotnetCommand
{
    public static ProcessResult Run(string folder, string[] arguments, Dictionary<string, string> environment)
    {
        // Idle MSBuild nodes would hold the output pipes open, and the test host's own MSBuild settings must not leak
        // in.
        environment["MSBUILDDISABLENODEREUSE"] = "1";
        environment["MSBuildSDKsPath"] = null;
        environment["MSBuildExtensionsPath"] = null;
        environment["DOTNET_CLI_UI_LANGUAGE"] = "en";
        return ChildProcess.Run("dotnet", arguments, folder, environment, timeoutSeconds: 900);
    }
}
