using System.Text;
using Bura.Files;

namespace Bura.Commands;

/// <summary>Writes texts beside their targets and renames them, so that a failure leaves what was there.</summary>
public static class TextFiles
{
    /// <summary>No target is touched until every text is on the disk.</summary>
    public static void Replace((string Path, string Text)[] files, CancellationToken cancellation)
    {
        using var drafts = new FileDrafts();
        var guard = new OutputGuard();
        foreach (var (path, text) in files)
        {
            cancellation.ThrowIfCancellationRequested();
            guard.Claim($"The output {path}", path);
            byte[] bytes = Encoding.UTF8.GetBytes(text);
            drafts.Add(path, stream => stream.Write(bytes));
        }

        cancellation.ThrowIfCancellationRequested();
        drafts.Commit();
    }
}
