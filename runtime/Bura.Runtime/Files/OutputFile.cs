using System.IO.Compression;

namespace Bura.Files;

/// <summary>
/// Writes one file whole or not at all, compressed if its name says so, and names the cause when it cannot.
/// </summary>
internal static class OutputFile
{
    public static void Write(string path, Action<Stream> write)
    {
        ArgumentNullException.ThrowIfNull(path);
        if (path.Length == 0 || Directory.Exists(path))
        {
            throw Refusal($"'{path}' is not the name of a file. Give the path of a file to write.");
        }

        try
        {
            using var drafts = new FileDrafts();
            bool isCompressed = path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase);
            drafts.Add(path, isCompressed ? stream => Compress(stream, write) : write, message => Refusal(message));
            drafts.Commit();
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
