namespace Bura.Files;

/// <summary>
/// Writes files whole or not at all: each text goes to a new file beside its target, and none takes its place until all
/// are on the disk. The bura tool compiles this file too, so it uses nothing else of the runtime.
/// </summary>
internal sealed class FileDrafts : IDisposable
{
    // Linux's own limit on a chain of symbolic links.
    private const int MostLinks = 40;

    private readonly List<(string Draft, string Target)> drafts = [];

    /// <summary>
    /// Writes the text beside the file, ready for <see cref="Commit"/>. A pipe or a device gets it at once.
    /// </summary>
    /// <param name="path">The file.</param>
    /// <param name="write">Writes the text.</param>
    /// <param name="refuse">Makes the caller's own kind of error from a message.</param>
    public void Add(string path, Action<Stream> write, Func<string, Exception> refuse)
    {
        string target = FollowLinks(path)
            ?? throw refuse($"{path} is a loop of symbolic links. Give the path of a file.");

        // Opening the name anew would write at an offset of its own, over what else the program prints to a redirected
        // file.
        if (target is "/dev/stdout" or "/dev/fd/1" or "/proc/self/fd/1")
        {
            using Stream output = Console.OpenStandardOutput();
            write(output);
            return;
        }

        bool exists = File.Exists(target);
        if (exists || IsDevice(target))
        {
            // This changes nothing, but refuses a read-only file and finds a pipe or a device, which must not be
            // replaced.
            using var existing =
                new FileStream(target, FileMode.Open, FileAccess.Write, FileShare.ReadWrite, bufferSize: 0);
            if (!existing.CanSeek || IsDevice(target))
            {
                if (existing.CanSeek)
                {
                    existing.Seek(0, SeekOrigin.End);
                }

                write(existing);
                return;
            }
        }

        Draft(target, exists, write);
    }

    public void Commit()
    {
        drafts.ForEach(file => File.Move(file.Draft, file.Target, overwrite: true));
        drafts.Clear();
    }

    /// <summary>Removes the drafts that were not committed.</summary>
    public void Dispose() => drafts.ForEach(file => File.Delete(file.Draft));

    private void Draft(string target, bool exists, Action<Stream> write)
    {
        string draft = Path.Combine(Path.GetDirectoryName(target)!, $".bura-{Path.GetRandomFileName()}.tmp");
        using var stream = new FileStream(draft, FileMode.CreateNew, FileAccess.Write, FileShare.None, bufferSize: 0);
        drafts.Add((draft, target));
        if (exists && !OperatingSystem.IsWindows())
        {
            File.SetUnixFileMode(stream.SafeFileHandle, File.GetUnixFileMode(target));
        }

        write(stream);
        stream.Flush(flushToDisk: true);
    }

    // A link stays a link, and the file it points to is replaced.
    private static string? FollowLinks(string path)
    {
        string current = Path.GetFullPath(path);
        for (int links = 0; links < MostLinks; links++)
        {
            if (IsDevice(current) || new FileInfo(current).LinkTarget is not { } target)
            {
                return current;
            }

            // A relative link starts from the folder that really holds it.
            string folder = Path.IsPathRooted(target)
                ? Environment.CurrentDirectory
                : RealFolder(new FileInfo(current).Directory!);
            current = Path.GetFullPath(target, folder);
        }

        return null;
    }

    private static string RealFolder(DirectoryInfo folder)
    {
        if (folder.Parent is null)
        {
            return folder.FullName;
        }

        string parent = RealFolder(folder.Parent);
        return folder.LinkTarget is { } target
            ? RealFolder(new DirectoryInfo(Path.GetFullPath(target, parent)))
            : Path.Combine(parent, folder.Name);
    }

    private static bool IsDevice(string path) =>
        (path.StartsWith("/dev/", StringComparison.Ordinal) && !path.StartsWith("/dev/shm/", StringComparison.Ordinal))
        || path.StartsWith("/proc/", StringComparison.Ordinal)
        || path.StartsWith(@"\\.\", StringComparison.Ordinal);
}
