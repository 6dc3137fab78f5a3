using System.CommandLine;
using System.Globalization;

namespace Bura.Commands;

/// <summary>Parses a command line and runs it. Every way of failing becomes a message and an exit code.</summary>
/// <param name="name">The command, as the user types it.</param>
/// <param name="output">Where results and help go.</param>
/// <param name="errors">Where messages go.</param>
public sealed class CommandRunner(string name, TextWriter output, TextWriter errors)
{
    /// <param name="root">The command's options and actions.</param>
    /// <param name="arguments">The command line.</param>
    /// <param name="explain">Words the exceptions that this command expects, and gives null for the others.</param>
    public int Run(Command root, string[] arguments, Func<Exception, Refusal?> explain)
    {
        CultureInfo.CurrentCulture = CultureInfo.CurrentUICulture = CultureInfo.InvariantCulture;
        try
        {
            var streams = new InvocationConfiguration
            {
                Output = output,
                Error = errors,
                EnableDefaultExceptionHandler = false,
            };
            return Parse(root, arguments).Invoke(streams);
        }
        catch (Exception problem) when (Explain(problem, explain) is { } refusal)
        {
            Report(refusal.Message);
            return refusal.Code;
        }
        catch (Exception fault)
        {
            // A fault of ours must still end with a documented exit code, and with its trace for the report.
            errors.WriteLine($"{name}: This is a fault in {name}; please report it.\n{fault}");
            return ExitCode.Failure;
        }
    }

    /// <summary>Writes one line. Paths and arguments appear in messages, and must not steer the terminal.</summary>
    public void Report(string message) => errors.WriteLine($"{name}: {Printable(message)}");

    /// <summary>Says that a run goes on, though not quite as was asked.</summary>
    public void Warn(string message) => errors.WriteLine($"warning: {Printable(message)}");

    private static string Printable(string text) => string.Concat(text.Select(c => char.IsControl(c) ? '?' : c));

    private static Refusal? Explain(Exception problem, Func<Exception, Refusal?> own) => own(problem) ?? problem switch
    {
        UsageException => Refusal.BadInput(problem.Message),
        OperationCanceledException => Refusal.Failure("Interrupted. No file was changed."),
        IOException or UnauthorizedAccessException or InsufficientMemoryException => Refusal.Failure(problem.Message),
        OutOfMemoryException => Refusal.Failure(
            $"The memory ran out, at the limit of {GC.GetGCMemoryInfo().TotalAvailableMemoryBytes >> 20} MiB. "
            + "Give a smaller problem, or more memory."),

        // This is how .NET reports a write past "ulimit -f".
        ArgumentOutOfRangeException { ParamName: "value" } when IsAboutFileLength(problem.Message) => Refusal.Failure(
            "The output would pass the limit on a file's size. Raise it ('ulimit -f'), or write to another disk."),

        // Another thread, or the first use of a class, wraps what went wrong.
        AggregateException or TypeInitializationException when problem.InnerException is { } cause =>
            Explain(cause, own),
        _ => null,
    };

    // A native program may hold only the key of the message, which has no blanks.
    private static bool IsAboutFileLength(string message) =>
        message.Replace(" ", "").Contains("FileLength", StringComparison.OrdinalIgnoreCase);

    private ParseResult Parse(Command root, string[] arguments)
    {
        // A path that starts with @ is a path, not a file of further arguments.
        ParseResult parsed = root.Parse(arguments, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (parsed.Errors.Count == 0)
        {
            return parsed;
        }

        Command chosen = parsed.CommandResult.Command;
        string typed = chosen == root ? name : $"{name} {chosen.Name}";
        string mistakes = string.Join(' ', parsed.Errors.Select(error => error.Message).Distinct());
        throw new UsageException($"{mistakes} See '{typed} --help'.");
    }
}
