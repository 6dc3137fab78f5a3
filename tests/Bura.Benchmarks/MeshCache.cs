namespace Bura.Benchmarks;

/// <summary>Meshes of the shapes in the public data, made by Gmsh once and kept outside the checkout.</summary>
internal static class MeshCache
{
    public const string Missing = $"skipped: install gmsh, and set {Repository.ExternalDataVariable}";

    private const string FolderVariable = "BURA_BENCHMARK_CACHE";

    // Cells are so many times wider in a trial run.
    private const int TrialCoarsening = 4;

    private static string Folder =>
        Environment.GetEnvironmentVariable(FolderVariable) ?? Path.Combine(Path.GetTempPath(), "bura-benchmark");

    public static bool CanGive(string shape) =>
        File.Exists(PathOf(shape))
        || (Repository.ExternalData is not null && File.Exists(SourceOf(shape)) && ChildProcess.IsInstalled("gmsh"));

    public static string Get(string shape, int dimensions)
    {
        string path = PathOf(shape);
        if (!File.Exists(path))
        {
            // Under another name until it is whole, so that an interrupted run leaves nothing to be mistaken for it.
            string draft = Path.ChangeExtension(path, ".draft.msh");
            Directory.CreateDirectory(Folder);
            string[] arguments =
            [
                SourceOf(shape),
                $"-{dimensions}",
                "-bin", "-clscale",
                $"{(Bench.IsTrial ? TrialCoarsening : 1)}",
                "-o",
                draft,
            ];
            ChildProcess.Run("gmsh", arguments, timeoutSeconds: 1800).EnsureSuccess();
            File.Move(draft, path);
        }

        return path;
    }

    private static string SourceOf(string shape) => Repository.ExternalPathTo($"meshes/{shape}.geo");

    private static string PathOf(string shape) =>
        Path.GetFullPath(Path.Combine(Folder, Bench.IsTrial ? $"{shape}-trial.msh" : $"{shape}.msh"));
}
