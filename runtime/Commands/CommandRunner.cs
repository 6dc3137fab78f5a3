using System.CommandLine;
using System.Globalization;

namespace Bura.Commands;

/// <summary>Parses a command line and runs it. Every way of failing becomes a message and an exit code.</summary>
/// <param name="name">The command, as the user types it.</param>
/// <param name="output">Where results and help go.</param>
/// <param name="errors">Where messages go.</param>
internal sealed class CommandRunner(string name, TextWriter output, TextWriter errors)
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
        catch (Exception problem) when ((explain(problem) ?? ExplainCommon(problem)) is { } refusal)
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
    public void Report(string message) =>
        errors.WriteLine($"{name}: {string.Concat(message.Select(c => char.IsControl(c) ? '?' : c))}");

    private static Refusal? ExplainCommon(Exception problem) => problem switch
    {
        UsageException => Refusal.BadInput(problem.Message),
        OperationCanceledException => Refusal.Failure("Interrupted. No file was changed."),
        IOException or UnauthorizedAccessException or OutOfMemoryException => Refusal.Failure(problem.Message),
        _ => null,
    };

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
