using System.CommandLine;
using System.CommandLine.Help;

namespace Bura.Tool;

/// <summary>The command line as a whole: its commands, and which errors are the user's.</summary>
internal static class BuraCommand
{
    public static int Run(string[] arguments, Session session)
    {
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
        return session.Runner.Run(root, arguments.Length == 0 ? ["--help"] : arguments, Explain);
    }

    private static Refusal? Explain(Exception problem) =>
        problem is PrecomputeException || IsBadPath(problem) ? Refusal.BadInput(problem.Message) : null;

    private static bool IsBadPath(Exception problem) => problem
        is UnauthorizedAccessException or DirectoryNotFoundException or FileNotFoundException or PathTooLongException;
}
