using System.CommandLine;
using System.CommandLine.Help;
using System.Globalization;

namespace Bura.Tool;

/// <summary>The command line as a whole: its commands, and the exit code for each way of ending.</summary>
internal static class BuraCommand
{
    public const int Success = 0;
    public const int Failure = 1;
    public const int BadInput = 2;

    public static int Run(string[] arguments, Session session)
    {
        CultureInfo.CurrentCulture = CultureInfo.CurrentUICulture = CultureInfo.InvariantCulture;
        var help = new ExampleHelp();
        var root = new Command("bura", "Best uniform rational approximations of t^alpha/(1 + q t^alpha) on [delta, 1].")
        {
            new HelpOption("--help", "-h") { Action = help },
            new VersionOption(),
            ComputeCommand.Create(session, help),
            TableCommand.Create(session, help),
            PlotCommand.Create(session, help),
            VerifyCommand.Create(session, help),
            DataCommands.Catalogue(session, help),
            DataCommands.Families(session, help),
        };
        help.Add(root, "bura compute --alpha 0.5 --delta 1e-8 --degree 6", "bura compute --help");

        // A path that starts with @ is a path, not a file of further arguments.
        ParseResult parsed = root.Parse(arguments.Length == 0 ? ["--help"] : arguments, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (parsed.Errors.Count > 0)
        {
            string command = parsed.CommandResult.Command == root ? "bura" : "bura " + parsed.CommandResult.Command.Name;
            session.Report($"{string.Join(" ", parsed.Errors.Select(error => error.Message).Distinct())} See '{command} --help'.");
            return BadInput;
        }

        try
        {
            return parsed.Invoke(new InvocationConfiguration { Output = session.Output, Error = session.Errors, EnableDefaultExceptionHandler = false });
        }
        catch (Exception problem) when (problem is PrecomputeException or UnauthorizedAccessException or DirectoryNotFoundException or FileNotFoundException or PathTooLongException)
        {
            session.Report(problem.Message);
            return BadInput;
        }
        catch (Exception problem) when (problem is IOException or OperationCanceledException)
        {
            session.Report(problem is IOException ? problem.Message : "Interrupted. No file was changed.");
            return Failure;
        }
#pragma warning disable CA1031 // A fault of ours must still end with the documented exit code, and with its trace for the report.
        catch (Exception fault)
#pragma warning restore CA1031
        {
            session.Errors.WriteLine($"bura: This is a fault in bura; please report it.\n{fault}");
            return Failure;
        }
    }
}
