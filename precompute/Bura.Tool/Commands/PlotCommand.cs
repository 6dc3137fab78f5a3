using System.CommandLine;

namespace Bura.Tool;

/// <summary><c>bura plot</c>: an SVG picture of one error curve, or of error against degree.</summary>
internal static class PlotCommand
{
    public static Command Create(Session session, ExampleHelp help)
    {
        Argument<string> subject = Options.Subject(
            "One error curve with its alternation points, or error against degree.",
            "error",
            "convergence");
        var grid = new GridOptions();
        Option<string> output = Options.OutputFile();
        var command = new Command("plot", "Draw an error curve, or error against degree, as SVG.") { subject };
        grid.AddTo(command);
        command.Add(output);
        command.SetAction(parsed =>
        {
            string? path = parsed.GetValue(output);
            SafeFiles.CheckFile(path);
            EntrySpecification[] specifications = grid.Specify(parsed);
            bool isCurve = parsed.GetValue(subject) == "error";
            if (isCurve && specifications.Length > 1)
            {
                throw new UsageException(
                    "An error curve shows one approximation. "
                    + "Give one --alpha and one --degree, and at most one --q and --delta.");
            }

            Entry[] entries = session.Compute(specifications);
            string picture = isCurve ? ErrorPlot.Draw(entries[0], session.Cancellation) : ConvergencePlot.Draw(entries);
            session.Deliver(picture, path);
            session.WarnOfName(path, "SVG", ".svg");
        });
        return help.Add(
            command,
            "bura plot error --alpha 0.5 --delta 1e-8 --degree 6 --output error.svg",
            "bura plot convergence --alpha 0.25,0.5,0.75 --delta 0,1e-8 --degree 1..16 --output convergence.svg");
    }
}
