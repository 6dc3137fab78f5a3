using System.IO.Compression;

namespace Bura;

/// <summary>Writes a file whole or not at all: the text goes to a new file beside it, which then takes its place.</summary>
internal static class OutputFile
{
    // Linux's own limit on a chain of symbolic links.
    private const int MostLinks = 40;

    public static void Write(string path, Action<Stream> write)
    {
        ArgumentNullException.ThrowIfNull(path);
        if (path.Length == 0 || Directory.Exists(path))
        {
            throw new InvalidInputException($"'{path}' is not the name of a file. Give the path of a file to write.");
        }

        try
        {
            WriteTo(FollowLinks(path), path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? stream => Compress(stream, write) : write);
        }
        catch (Exception error) when (error is DirectoryNotFoundException or FileNotFoundException)
        {
            throw new InvalidInputException($"{path} cannot be written: its folder does not exist. Create the folder first.", error);
        }
        catch (UnauthorizedAccessException error)
        {
            throw new InvalidInputException($"{path} cannot be written: permission is denied. Both the file and its folder must be writable.", error);
        }
    }

    private static void WriteTo(string target, Action<Stream> write)
    {
        // Opening the name anew would write at an offset of its own, over what else the program prints to a redirected file.
        if (target is "/dev/stdout" or "/dev/fd/1" or "/proc/self/fd/1")
        {
            using Stream output = Console.OpenStandardOutput();
            write(output);
            return;
        }

        bool exists = File.Exists(target);
        if (exists || IsDevice(target))
        {
            // This changes nothing, but refuses a read-only file and finds a pipe or a device, which must not be replaced.
            using var existing = new FileStream(target, FileMode.Open, FileAccess.Write, FileShare.ReadWrite, bufferSize: 0);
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

        Replace(target, exists, write);
    }

    private static void Replace(string target, bool exists, Action<Stream> write)
    {
        string draft = Path.Combine(Path.GetDirectoryName(target)!, $".bura-{Path.GetRandomFileName()}.tmp");
        var stream = new FileStream(draft, FileMode.CreateNew, FileAccess.Write, FileShare.None, bufferSize: 0);
        try
        {
            using (stream)
            {
                if (exists && !OperatingSystem.IsWindows())
                {
                    File.SetUnixFileMode(stream.SafeFileHandle, File.GetUnixFileMode(target));
                }

                write(stream);
                stream.Flush(flushToDisk: true);
            }

            File.Move(draft, target, overwrite: true);
        }
        catch
        {
            File.Delete(draft);
            throw;
        }
    }

    private static void Compress(Stream stream, Action<Stream> write)
    {
        using var gzip = new GZipStream(stream, CompressionLevel.Optimal, leaveOpen: true);
        write(gzip);
    }

    // A link stays a link, and the file it points to is replaced.
    private static string FollowLinks(string path)
    {
        string current = Path.GetFullPath(path);
        for (int links = 0; links < MostLinks; links++)
        {
            if (IsDevice(current) || new FileInfo(current).LinkTarget is not { } target)
            {
                return current;
            }

            // A relative link starts from the folder that really holds it.
            current = Path.GetFullPath(target, Path.IsPathRooted(target) ? Environment.CurrentDirectory : RealFolder(new FileInfo(current).Directory!));
        }

        throw new InvalidInputException($"{path} is a loop of symbolic links. Give the path of a file.");
    }

    private static string RealFolder(DirectoryInfo folder)
    {
        if (folder.Parent is null)
        {
            return folder.FullName;
        }

        string parent = RealFolder(folder.Parent);
        return folder.LinkTarget is { } target ? RealFolder(new DirectoryInfo(Path.GetFullPath(target, parent))) : Path.Combine(parent, folder.Name);
    }

    private static bool IsDevice(string path) =>
        (path.StartsWith("/dev/", StringComparison.Ordinal) && !path.StartsWith("/dev/shm/", StringComparison.Ordinal))
        || path.StartsWith("/proc/", StringComparison.Ordinal)
        || path.StartsWith(@"\\.\", StringComparison.Ordinal);
}
