using System.Text;
using Bura.Files;
using static Bura.Commands.Flags;

namespace Bura.Commands;

/// <summary>Refuses, before any work, an output that cannot be written or that would replace an input.</summary>
/// <param name="inputs">Every file that the command reads. Nulls and files that do not exist are passed over.</param>
public sealed class OutputGuard(params string?[] inputs)
{
    // The limit of all common file systems.
    private const int LongestName = 255;

    // A pipe that was opened stays open, or its reader would see the end before the result.
    private static readonly List<FileStream> OpenPipes = [];

    private readonly HashSet<string> claimed = [];
    private readonly HashSet<string> writableFolders = [];

    /// <summary>Checks one file that will be written. Call it for each, so that no two are the same.</summary>
    /// <param name="output">The option and its value, for messages.</param>
    /// <param name="path">The file, which for a series is not the one that the option names.</param>
    public void Claim(string output, string path)
    {
        Require(!string.IsNullOrWhiteSpace(path), "--output is empty. Give a file's name.");
        Require(
            Encoding.UTF8.GetByteCount(Path.GetFileName(path)) <= LongestName,
            $"{output} has too long a name. Give a shorter one.");
        Require(!Directory.Exists(path), $"{output} is a folder. Give a file's name.");
        string? target = FileDrafts.FollowLinks(path, intoDevices: false);
        Require(target is not null, $"{output} is a loop of symbolic links. Give the path of a file.");
        Require(
            Directory.Exists(Path.GetDirectoryName(target)) || File.Exists(target),
            $"{output} is in a folder that does not exist. Create the folder first.");

        string? lost = Array.Find(inputs, input => File.Exists(input) && IsSameFile(input, path));
        Require(lost is null, $"{output} would overwrite the input {lost}. Give another name.");
        if (FileDrafts.IsDevice(target!))
        {
            Require(File.Exists(target), $"{output} names a device that does not exist. Give a file's name.");
            return;
        }

        Require(claimed.Add(target!), $"{output} would overwrite another output. Give each its own name.");
        try
        {
            TryWriting(new FileInfo(target!));
        }
        catch (Exception error) when (error is UnauthorizedAccessException or IOException)
        {
            string cause = error is IOException
                ? error.Message
                : "permission is denied. Both the file and its folder must be writable.";
            throw new UsageException($"{output} cannot be written: {cause}");
        }
    }

    private static bool IsSameFile(string input, string output)
    {
        var read = new FileInfo(FileDrafts.FollowLinks(input, intoDevices: true) ?? input);
        var written = new FileInfo(FileDrafts.FollowLinks(output, intoDevices: true) ?? output);

        // Pipes and terminals have no length. Nothing in them can be lost, and opening them would disturb them.
        if (!read.Exists || !written.Exists || read.Length == 0 || read.Length != written.Length)
        {
            return false;
        }

        return read.FullName == written.FullName
            || (read.LastWriteTimeUtc == written.LastWriteTimeUtc && ShareALock(read, written));
    }

    // .NET does not show which file a name stands for. But a lock is on the file, whatever hard link, mount or case of
    // letters leads to it.
    private static bool ShareALock(FileInfo read, FileInfo written)
    {
        try
        {
            using FileStream locked = written.Open(FileMode.Open, FileAccess.Read, FileShare.None);
            using FileStream other = read.Open(FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
            return false;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return error is IOException;
        }
    }

    private void TryWriting(FileInfo file)
    {
        FileStream Open() => file.Open(FileMode.Open, FileAccess.Write, FileShare.ReadWrite);

        // An empty file may be a pipe, whose opening waits for a reader.
        if (file.Exists && (file.Length > 0 || file.IsReadOnly))
        {
            Open().Dispose();
        }

        try
        {
            if (writableFolders.Add(file.DirectoryName!))
            {
                using var trial = new FileDrafts();
                string unused = Path.Combine(file.DirectoryName!, Path.GetRandomFileName());
                trial.Add(unused, _ => { });
            }
        }
        catch (UnauthorizedAccessException) when (file is { Exists: true, Length: 0 })
        {
            // Only a pipe needs no draft beside it.
            writableFolders.Remove(file.DirectoryName!);
            OpenPipes.Add(Open());
            if (OpenPipes[^1].CanSeek)
            {
                throw;
            }
        }
    }
}
