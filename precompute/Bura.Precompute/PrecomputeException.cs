namespace Bura.Precompute;

/// <summary>A request, name or file that cannot be used. The message names the cause and the cure.</summary>
/// <param name="message">The cause and the cure.</param>
public sealed class PrecomputeException(string message) : Exception(message)
{
    /// <summary>Creates the exception with a cause.</summary>
    public PrecomputeException(PrecomputeFault cause, string message)
        : this(message)
    {
        Cause = cause;
    }

    /// <summary>The kind of fault, for a program to test.</summary>
    public PrecomputeFault Cause { get; }

    /// <summary>The line of a data file that is at fault, counted from 1; or null if no single line is.</summary>
    public int? Line { get; private init; }

    /// <summary>Shows a user's text in a message: short, on one line and free of terminal controls.</summary>
    public static string Quote(string text)
    {
        const int Longest = 60;
        char[] shown = [.. text.Take(Longest).Select(c => char.IsControl(c) || char.IsSurrogate(c) ? '?' : c)];
        return "'" + new string(shown) + (text.Length > Longest ? "...'" : "'");
    }

    /// <summary>Joins a diagnosis, formatted in the invariant culture, and its cure.</summary>
    internal static PrecomputeException Because(PrecomputeFault cause, FormattableString diagnosis, string cure) =>
        new(cause, $"{FormattableString.Invariant(diagnosis)} {cure}");

    internal static PrecomputeException AtLine(PrecomputeFault cause, int line, string diagnosis, string cure) =>
        new(cause, FormattableString.Invariant($"Line {line}: {diagnosis}. {cure}")) { Line = line };
}
