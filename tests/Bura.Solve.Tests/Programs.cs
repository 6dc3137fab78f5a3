using System.Text.Json;

namespace Bura.Solve.Tests;

/// <summary>Runs bura-solve as a user would.</summary>
internal static class Programs
{
    public static string Command { get; } = BuiltProgram.PathOf("runtime/Bura.Solve", "bura-solve");

    public static ProcessResult Solve(
        ScratchFolder folder, string[] arguments, Dictionary<string, string?>? environment = null) =>
        ChildProcess.Run("dotnet", [Command, .. arguments], folder.Root, environment);

    /// <summary>The JSON report and the solution of a run that must succeed.</summary>
    public static (JsonElement Report, double[] U) Solution(ScratchFolder folder, params string[] arguments)
    {
        var run = Solve(folder, [.. arguments, "--json", "--output", "u.mtx"]).EnsureSuccess();
        return (JsonDocument.Parse(run.Output).RootElement, VectorFile.Read(folder.PathTo("u.mtx")));
    }

    public static double ErrorBound(this JsonElement report) => report.GetProperty("errorBound").GetDouble();
}
