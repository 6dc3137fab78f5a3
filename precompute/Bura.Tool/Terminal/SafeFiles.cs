using System.Text;
using Bura.Files;

namespace Bura.Tool;

/// <summary>
/// Writes beside the target and renames, so that a failed or interrupted command leaves what was there.
/// </summary>
internal static class SafeFiles
{
    /// <summary>Refuses an output path that cannot work, before time is spent on its contents.</summary>
    public static void CheckFile(string? path)
    {
        if (path is null)
        {
            return;
        }

        if (string.IsNullOrWhiteSpace(path) || Directory.Exists(path))
        {
            throw new UsageException($"The output '{path}' is not a file's name. Name a file.");
        }

        if (!Directory.Exists(Path.GetDirectoryName(Path.GetFullPath(path))))
        {
            throw new UsageException($"The folder of '{path}' does not exist. Create it first.");
        }
    }

    public static void CheckFolder(string path)
    {
        if (string.IsNullOrWhiteSpace(path) || File.Exists(path))
        {
            throw new UsageException($"The output '{path}' is not a folder's name. Name a folder.");
        }
    }

    public static void Write(string path, string text) => Replace([(path, text)], CancellationToken.None);

    /// <summary>Writes all the files into a folder. Its other files stay.</summary>
    public static void WriteAll(string folder, (string Name, string Text)[] files, CancellationToken cancellation)
    {
        Directory.CreateDirectory(folder);
        Replace([.. files.Select(file => (Path.Combine(folder, file.Name), file.Text))], cancellation);
    }

    /// <summary>No target is touched until every text is on the disk.</summary>
    private static void Replace((string Path, string Text)[] files, CancellationToken cancellation)
    {
        using var drafts = new FileDrafts();
        foreach (var (path, text) in files)
        {
            cancellation.ThrowIfCancellationRequested();
            CheckFile(path);
            byte[] bytes = Encoding.UTF8.GetBytes(text);
            drafts.Add(path, stream => stream.Write(bytes), message => new UsageException(message));
        }

        drafts.Commit();
    }
}
