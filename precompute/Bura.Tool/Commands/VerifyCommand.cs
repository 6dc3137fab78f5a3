using System.CommandLine;

namespace Bura.Tool;

/// <summary><c>bura verify</c>: rechecks data files from their digits alone.</summary>
internal static class VerifyCommand
{
    // A data file is under 4 million characters, so reading a few more is enough to refuse anything larger.
    private const int MostCharacters = 4_100_000;

    public static Command Create(Session session, ExampleHelp help)
    {
        var paths = new Argument<string[]>("PATH")
        {
            Arity = ArgumentArity.OneOrMore,
            Description = "Files, or folders to search for *.bura and *.family.",
        };
        var command = new Command("verify", "Recheck the checksum and the certificate of data files.") { paths };
        command.SetAction(parsed =>
        {
            string[] files = [.. parsed.GetRequiredValue(paths).SelectMany(Find).Distinct()];
            string?[] verdicts = session.Map("Verifying", files, file => Failure(file, session.Cancellation));
            string[] failures = [.. verdicts.OfType<string>()];
            Array.ForEach(failures, session.Runner.Report);
            session.Output.WriteLine($"{files.Length - failures.Length} of {files.Length} files passed.");
            return failures.Length == 0 ? ExitCode.Success : ExitCode.BadInput;
        });
        return help.Add(command, "bura verify q050d10a37k12.bura", "bura verify precompute/data");
    }

    private static string[] Find(string path)
    {
        if (!Directory.Exists(path))
        {
            return File.Exists(path)
                ? [path]
                : throw new UsageException($"There is no file or folder '{path}'. Check the path.");
        }

        IEnumerable<string> all = Directory.EnumerateFiles(path, "*", SearchOption.AllDirectories);
        string[] files = [.. all.Where(IsDataFile).Order(StringComparer.Ordinal)];
        return files.Length > 0
            ? files
            : throw new UsageException(
                $"The folder '{path}' holds no *.bura or *.family file. Name the folder that does, or the files.");
    }

    private static bool IsDataFile(string path) =>
        Path.GetExtension(path).ToLowerInvariant() is EntryFile.Extension or FamilyFile.Extension;

    private static string? Failure(string file, CancellationToken cancellation)
    {
        try
        {
            string text = ReadStart(file);
            if (FamilyFile.IsFamily(text))
            {
                FamilyCertificate.Check(FamilyFile.Read(text), cancellation);
            }
            else
            {
                Certificate.Check(EntryFile.Read(text), cancellation);
            }

            return null;
        }
        catch (Exception problem) when (problem is PrecomputeException or IOException or UnauthorizedAccessException)
        {
            return $"{file}: {problem.Message}";
        }
    }

    private static string ReadStart(string file)
    {
        using var reader = new StreamReader(file, detectEncodingFromByteOrderMarks: true);
        long length = reader.BaseStream.CanSeek ? reader.BaseStream.Length : MostCharacters;
        var buffer = new char[Math.Min(length, MostCharacters)];
        return new string(buffer, 0, reader.ReadBlock(buffer));
    }
}
