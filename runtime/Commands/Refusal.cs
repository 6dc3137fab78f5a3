namespace Bura.Commands;

/// <summary>What a command tells the user when it cannot go on, and the code with which it ends.</summary>
public sealed record Refusal(int Code, string Message)
{
    public static Refusal BadInput(string message) => new(ExitCode.BadInput, message);

    public static Refusal Failure(string message) => new(ExitCode.Failure, message);
}
