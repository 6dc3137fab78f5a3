namespace Bura.Tool;

/// <summary>
/// Writes beside the target and renames, so that a failed or interrupted command leaves what was there.
/// </summary>
internal static class SafeFiles
{
    /// <summary>Refuses an output path that cannot work, before time is spent on its contents.</summary>
    public static void CheckFile(string? path)
    {
        if (path is not null)
        {
            new OutputGuard().Claim($"--output {path}", path);
        }
    }

    public static void CheckFolder(string path)
    {
        if (string.IsNullOrWhiteSpace(path) || File.Exists(path))
        {
            throw new UsageException($"The output '{path}' is not a folder's name. Name a folder.");
        }

        // The folder is made only once there is something to put in it, so the nearest that exists is tried.
        string nearest = Path.GetFullPath(path);
        while (!Path.Exists(nearest) && Path.GetDirectoryName(nearest) is { } parent)
        {
            nearest = parent;
        }

        new OutputGuard().Claim($"--output {path}", Path.Combine(nearest, Path.GetRandomFileName()));
    }

    public static void Write(string path, string text) => TextFiles.Replace([(path, text)], CancellationToken.None);

    /// <summary>Writes all the files into a folder. Its other files stay.</summary>
    public static void WriteAll(string folder, (string Name, string Text)[] files, CancellationToken cancellation)
    {
        Directory.CreateDirectory(folder);
        TextFiles.Replace([.. files.Select(file => (Path.Combine(folder, file.Name), file.Text))], cancellation);
    }
}
