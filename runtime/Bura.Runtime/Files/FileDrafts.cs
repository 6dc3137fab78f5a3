namespace Bura.Files;

/// <summary>Writes files whole or not at all: no draft takes its target's place until all are on the disk.</summary>
internal sealed class FileDrafts : IDisposable
{
    // Linux's own limit on a chain of symbolic links.
    private const int MostLinks = 40;

    private readonly List<(string Draft, string Target)> drafts = [];

    /// <summary>Set by a command. Once it is cancelled, no draft of the process takes its place.</summary>
    public static CancellationToken Interruption { get; set; }

    /// <summary>
    /// Writes the text beside the file, ready for <see cref="Commit"/>. A pipe or a device gets it at once.
    /// </summary>
    public void Add(string path, Action<Stream> write)
    {
        string target = FollowLinks(path, intoDevices: false) ?? throw new IOException($"{path} is a loop of links.");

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
        Interruption.ThrowIfCancellationRequested();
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

    /// <summary>The path without links, or null for a loop. A link stays a link, and its file is replaced.</summary>
    public static string? FollowLinks(string path, bool intoDevices)
    {
        int links = 0;
        string real = Follow(Path.GetFullPath(path));
        return links > MostLinks ? null : real;

        // A relative link, and a .. in it, start from the folder that really holds them.
        string Follow(string rooted)
        {
            string folder = Path.GetDirectoryName(rooted) is { } parent ? Follow(parent) : rooted;
            string full = Path.GetFullPath(Path.Combine(folder, Path.GetFileName(rooted)));
            string? target = intoDevices || !IsDevice(full) ? new FileInfo(full).LinkTarget : null;
            return target is null || ++links > MostLinks ? full : Follow(Path.Combine(folder, target));
        }
    }

    public static bool IsDevice(string path) =>
        (path.StartsWith("/dev/", StringComparison.Ordinal) && !path.StartsWith("/dev/shm/", StringComparison.Ordinal))
        || path.StartsWith("/proc/", StringComparison.Ordinal)
        || path.StartsWith(@"\\.\", StringComparison.Ordinal);
}
