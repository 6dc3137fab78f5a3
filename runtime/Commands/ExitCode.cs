namespace Bura.Commands;

/// <summary>How a command ends. Scripts depend on these numbers.</summary>
public static class ExitCode
{
    public const int Success = 0;

    /// <summary>The input was usable, but the work was interrupted or could not be finished.</summary>
    public const int Failure = 1;

    public const int BadInput = 2;
}
