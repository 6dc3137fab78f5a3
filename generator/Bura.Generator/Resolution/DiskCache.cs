using System.Diagnostics.CodeAnalysis;
using Bura.Generator.Models;
using Bura.Precompute;
using Microsoft.CodeAnalysis.Diagnostics;

namespace Bura.Generator.Resolution;

/// <summary>Keeps attempts between builds. It only saves time, so any trouble with it is passed over.</summary>
[SuppressMessage(
    "MicrosoftCodeAnalysisCorrectness",
    "RS1035",
    Justification = "The output is the same with or without these files, and Remez can take many seconds.")]
internal sealed record DiskCache(string Folder)
{
    private static readonly Version Release = typeof(EntryCalculator).Assembly.GetName().Version;

    // An entry is true for ever, but a failure only until the code that failed is changed.
    private static readonly Guid Build = typeof(EntryCalculator).Module.ModuleVersionId;

    public static DiskCache? Of(AnalyzerConfigOptionsProvider options)
    {
        if (options.GlobalOptions.TryGetValue("build_property.BuraCacheFolder", out string? folder))
        {
            return folder.Length > 0 ? new DiskCache(Uri.UnescapeDataString(folder)) : null;
        }

        // A project reference brings no build properties, but the SDK tells every generator the project's folder.
        // That path is cut short at a '#' or a ';', and then leads to no obj folder.
        return options.GlobalOptions.TryGetValue("build_property.ProjectDir", out string? project)
            && project is [.., '/' or '\\']
            && Directory.Exists(project + "obj")
            ? new DiskCache(Path.Combine(project, "obj", "bura"))
            : null;
    }

    public Attempt? Read(Request request)
    {
        try
        {
            string path = PathOf(request);
            return File.Exists(path) ? Parse(request, File.ReadAllText(path)) : null;
        }
        catch (Exception trouble) when (trouble is PrecomputeException || IsFileTrouble(trouble))
        {
            return null;
        }
    }

    public void Write(Request request, Attempt attempt)
    {
        try
        {
            // A reader that meets half a file fails its checksum and computes for itself.
            string text = attempt.Entry is { } entry ? EntryFile.Write(entry) : FailureText(request, attempt.Failure!);
            Directory.CreateDirectory(Folder);
            File.WriteAllText(PathOf(request), text);
        }
        catch (Exception trouble) when (IsFileTrouble(trouble))
        {
            // The next build computes it again.
        }
    }

    private static Attempt? Parse(Request request, string text)
    {
        string afterFirstLine = text.Substring(text.IndexOf('\n') + 1);
        if (text == FailureText(request, afterFirstLine))
        {
            return new Attempt(null, afterFirstLine);
        }

        var entry = EntryFile.Read(text);
        return request.IsMetBy(entry.Specification, entry.ErrorBound) ? new Attempt(entry, null) : null;
    }

    private static string FailureText(Request request, string failure) =>
        $"failed {Fingerprint.Of($"{Build} {KeyOf(request)} {failure}")}\n{failure}";

    private static string KeyOf(Request request) => $"{Release} {request.Specification} {request.Tolerance}";

    private static bool IsFileTrouble(Exception trouble) =>
        trouble is IOException or UnauthorizedAccessException or ArgumentException or NotSupportedException;

    // Not the data files' extension, or a glob in AdditionalFiles would pick these up.
    private string PathOf(Request request) => Path.Combine(Folder, Fingerprint.Of(KeyOf(request)) + ".cache");
}
