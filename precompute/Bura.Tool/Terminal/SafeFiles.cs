namespace Bura.Tool;

/// <summary>Writes beside the target and renames, so that a failed or interrupted command leaves what was there.</summary>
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
            throw new PrecomputeException($"The output '{path}' is not a file's name. Name a file.");
        }

        if (!Directory.Exists(Path.GetDirectoryName(Path.GetFullPath(path))))
        {
            throw new PrecomputeException($"The folder of '{path}' does not exist. Create it first.");
        }
    }

    public static void CheckFolder(string path)
    {
        if (string.IsNullOrWhiteSpace(path) || File.Exists(path))
        {
            throw new PrecomputeException($"The output '{path}' is not a folder's name. Name a folder.");
        }
    }

    public static void Write(string path, string text) => Replace([(path, text)], CancellationToken.None);

    /// <summary>Writes all the files into a folder. Its other files stay.</summary>
    public static void WriteAll(string folder, IEnumerable<(string Name, string Text)> files, CancellationToken cancellation)
    {
        Directory.CreateDirectory(folder);
        Replace([.. files.Select(file => (Path.Combine(folder, file.Name), file.Text))], cancellation);
    }

    /// <summary>No target is touched until every text is on the disk.</summary>
    private static void Replace((string Path, string Text)[] files, CancellationToken cancellation)
    {
        var staged = new List<(string Temporary, string Target)>();
        try
        {
            foreach (var (path, text) in files)
            {
                cancellation.ThrowIfCancellationRequested();
                CheckFile(path);
                if (Path.GetFullPath(path).StartsWith("/dev/", StringComparison.Ordinal) && File.Exists(path) && new FileInfo(path) is { LinkTarget: not null } or { Length: 0 })
                {
                    // A device such as /dev/stdout is written to; renaming over it would destroy it.
                    File.WriteAllText(path, text);
                    continue;
                }

                string target = new FileInfo(path).LinkTarget is null ? path : File.ResolveLinkTarget(path, returnFinalTarget: true)!.FullName;
                string temporary = Path.Combine(Path.GetDirectoryName(Path.GetFullPath(target))!, $".bura-{Path.GetRandomFileName()}.tmp");
                staged.Add((temporary, target));
                File.WriteAllText(temporary, text);
                if (!OperatingSystem.IsWindows() && File.Exists(target))
                {
                    File.SetUnixFileMode(temporary, File.GetUnixFileMode(target));
                }
            }

            staged.ForEach(file => File.Move(file.Temporary, file.Target, overwrite: true));
        }
        finally
        {
            staged.Select(file => file.Temporary).Where(File.Exists).ToList().ForEach(File.Delete);
        }
    }
}
