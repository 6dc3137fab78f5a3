namespace Bura.Commands;

/// <summary>A mistake on the command line. It ends the command with <see cref="ExitCode.BadInput"/>.</summary>
public sealed class UsageException(string message) : Exception(message);
