using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;

namespace Bura.Commands;

/// <summary>The usual help, followed by the command's examples.</summary>
public sealed class ExampleHelp : SynchronousCommandLineAction
{
    private readonly Dictionary<Command, string[]> examples = [];

    public override bool ClearsParseErrors => true;

    public Command Add(Command command, params string[] lines)
    {
        examples[command] = lines;
        return command;
    }

    public override int Invoke(ParseResult parseResult)
    {
        new HelpAction().Invoke(parseResult);
        TextWriter output = parseResult.InvocationConfiguration.Output;
        output.WriteLine("Examples:");
        foreach (string line in examples[parseResult.CommandResult.Command])
        {
            output.WriteLine("  " + line);
        }

        return ExitCode.Success;
    }
}
