using System.Text.Json;

namespace Bura.Samples.Tests;

/// <summary>Runs the samples that were built with these tests.</summary>
internal static class Programs
{
    public static string PathOf(string sample) => Built($"samples/{sample}", sample);

    public static string Built(string folder, string assembly) =>
        Repository.PathTo($"{folder}/bin/{new DirectoryInfo(AppContext.BaseDirectory).Parent!.Name}/net10.0/{assembly}.dll");

    public static ProcessResult Solve(ScratchFolder folder, string[] arguments, Dictionary<string, string?>? environment = null) =>
        ChildProcess.Run("dotnet", [Built("runtime/Bura.Solve", "bura-solve"), .. arguments], folder.Root, environment);

    /// <summary>The JSON report and the solution of a run that must succeed.</summary>
    public static (JsonElement Report, double[] U) Solution(ScratchFolder folder, params string[] arguments)
    {
        var run = Solve(folder, [.. arguments, "--json", "--output", "u.mtx"]).EnsureSuccess();
        return (JsonDocument.Parse(run.Output).RootElement, VectorFile.Read(folder.PathTo("u.mtx")));
    }

    public static double ErrorBound(this JsonElement report) => report.GetProperty("errorBound").GetDouble();
}
