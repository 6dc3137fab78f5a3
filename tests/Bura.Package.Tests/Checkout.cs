namespace Bura.Package.Tests;

internal static class Checkout
{
    /// <summary>
    /// Clones the repository by its URL, as a user would, and applies the uncommitted changes to tracked files.
    /// </summary>
    /// <returns>The folder of the clone.</returns>
    public static string CloneInto(ScratchFolder scratch, string name)
    {
        string clone = scratch.PathTo(name), changes = scratch.PathTo($"{name}.patch");
        ChildProcess
            .Run("git", ["clone", "--quiet", "--depth=1", new Uri(Repository.Root).AbsoluteUri, clone])
            .EnsureSuccess();
        ChildProcess.Run("git", ["diff", "HEAD", "--binary", $"--output={changes}"], Repository.Root).EnsureSuccess();
        if (new FileInfo(changes).Length > 0)
        {
            ChildProcess.Run("git", ["apply", changes], clone).EnsureSuccess();
        }

        return clone;
    }
}
