using System.IO.Compression;

namespace Bura.Files;

/// <summary>Writes one file whole or not at all, compressed if its name says so, or explains why not.</summary>
internal static class OutputFile
{
    public static void Write(string path, Action<Stream> write)
    {
        using var drafts = new FileDrafts();
        Draft(drafts, path, write);
        Explained(path, drafts.Commit);
    }

    /// <summary>Writes one of several files that are to take their places together.</summary>
    public static void Draft(FileDrafts drafts, string path, Action<Stream> write)
    {
        ArgumentNullException.ThrowIfNull(path);
        if (path.Length == 0 || Directory.Exists(path) || FileDrafts.FollowLinks(path, intoDevices: false) is null)
        {
            throw Refusal($"'{path}' is not the name of a file, but empty, a folder or a loop of links. Give another.");
        }

        bool isCompressed = path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase);
        Action<Stream> writeAsNamed = isCompressed ? stream => Compress(stream, write) : write;
        Explained(path, () => drafts.Add(path, writeAsNamed));
    }

    private static void Explained(string path, Action work)
    {
        try
        {
            work();
        }
        catch (Exception error) when (error is DirectoryNotFoundException or FileNotFoundException)
        {
            throw Refusal($"{path} cannot be written: its folder does not exist. Create the folder first.", error);
        }
        catch (UnauthorizedAccessException error)
        {
            const string Cure = "Both the file and its folder must be writable.";
            throw Refusal($"{path} cannot be written: permission is denied. {Cure}", error);
        }
    }

    private static InvalidInputException Refusal(string message, Exception? cause = null) =>
        new(InputFault.InaccessibleFile, message, cause);

    private static void Compress(Stream stream, Action<Stream> write)
    {
        using var gzip = new GZipStream(stream, CompressionLevel.Optimal, leaveOpen: true);
        write(gzip);
    }
}
