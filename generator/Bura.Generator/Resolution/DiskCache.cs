using System.Diagnostics.CodeAnalysis;
using Bura.Generator.Models;
using Bura.Precompute;
using Microsoft.CodeAnalysis.Diagnostics;

namespace Bura.Generator.Resolution;

/// <summary>Keeps computed entries between builds. It only saves time, so any trouble with it is passed over.</summary>
[SuppressMessage("MicrosoftCodeAnalysisCorrectness", "RS1035", Justification = "The output is the same with or without these files, and Remez can take many seconds.")]
internal sealed record DiskCache(string Folder)
{
    private static readonly Version Release = typeof(EntryCalculator).Assembly.GetName().Version;

    public static DiskCache? Of(AnalyzerConfigOptionsProvider options) =>
        options.GlobalOptions.TryGetValue("build_property.BuraCacheFolder", out string? folder) && folder.Length > 0
            ? new DiskCache(Uri.UnescapeDataString(folder))
            : null;

    public Entry? Read(Request request)
    {
        try
        {
            string path = PathOf(request);
            return File.Exists(path) && EntryFile.Read(File.ReadAllText(path)) is var entry && request.IsMetBy(entry.Specification, entry.ErrorBound) ? entry : null;
        }
        catch (Exception trouble) when (trouble is PrecomputeException || IsFileTrouble(trouble))
        {
            return null;
        }
    }

    public void Write(Request request, Entry entry)
    {
        try
        {
            // A reader that meets half a file fails its checksum and computes for itself.
            Directory.CreateDirectory(Folder);
            File.WriteAllText(PathOf(request), EntryFile.Write(entry));
        }
        catch (Exception trouble) when (IsFileTrouble(trouble))
        {
            // The next build computes it again.
        }
    }

    private static bool IsFileTrouble(Exception trouble) => trouble is IOException or UnauthorizedAccessException or ArgumentException or NotSupportedException;

    // Not the data files' extension, or a glob in AdditionalFiles would pick these up.
    private string PathOf(Request request) => Path.Combine(Folder, Fingerprint.Of($"{Release} {request.Specification} {request.Tolerance}") + ".cache");
}
