namespace Bura.Tool.Tests;

/// <summary>Runs the <c>bura</c> command in this process.</summary>
internal static class ToolRunner
{
    /// <summary>The words of <paramref name="line"/>, and then arguments that may hold spaces.</summary>
    public static ProcessResult Run(string line, params string[] more) =>
        Run(line, more, isTerminal: false, CancellationToken.None);

    public static ProcessResult Run(string line, string[] more, bool isTerminal, CancellationToken cancellation)
    {
        using var output = new StringWriter { NewLine = "\n" };
        using var errors = new StringWriter { NewLine = "\n" };
        int exitCode = BuraCommand.Run(
            [.. line.Split(' ', StringSplitOptions.RemoveEmptyEntries), .. more],
            new Session(output, errors, isTerminal, cancellation));
        return new ProcessResult(exitCode, output.ToString(), errors.ToString());
    }

    public static string Output(string line, params string[] more) => Run(line, more).EnsureSuccess().Output;
}
