namespace Bura.Formats.Tests;

/// <summary>Files that other programs write for these tests, once for each run.</summary>
internal static class Peer
{
    private const string HasModules =
        "import importlib.util as u, sys; sys.exit(not (u.find_spec('meshio') and u.find_spec('scipy')))";

    private static readonly Lazy<Dictionary<string, byte[]>> Written = new(WriteAll);

    // Debian's packages are for its own Python, which need not be the first on the path.
    public static string Python { get; } =
        new[] { "python3", "/usr/bin/python3" }.FirstOrDefault(python =>
            ChildProcess.IsInstalled(python) && ChildProcess.Run(python, ["-c", HasModules]).ExitCode == 0);

    public static string ReasonToSkip =>
        Python is null || !ChildProcess.IsInstalled("gmsh")
            ? "Install gmsh, meshio and SciPy to run this test."
            : null;

    public static Dictionary<string, byte[]> Files => Written.Value;

    public static string[] Named(string start) =>
        Files.Keys.Where(name => name.StartsWith(start, StringComparison.Ordinal)).ToArray() is [_, ..] and var names
            ? names
            : throw new InvalidOperationException($"No file starts with {start}.");

    private static Dictionary<string, byte[]> WriteAll()
    {
        using var folder = new ScratchFolder();
        string geometry = folder.Write(
            "body.geo", File.ReadAllText(Repository.PathTo("tests/Bura.Formats.Tests/Peers/body.geo")));
        ChildProcess.Run("gmsh", [geometry, "-"], folder.Root).EnsureSuccess();
        File.Delete(geometry);
        ChildProcess
            .Run(Python, [Repository.PathTo("tests/Bura.Formats.Tests/Peers/write.py")], folder.Root)
            .EnsureSuccess();
        return Directory
            .GetFiles(folder.Root)
            .Order(StringComparer.Ordinal)
            .ToDictionary(Path.GetFileName, File.ReadAllBytes);
    }
}

internal sealed class PeerFactAttribute : FactAttribute
{
    public PeerFactAttribute() => Skip = Peer.ReasonToSkip;
}
