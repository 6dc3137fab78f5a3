namespace Bura.Precompute;

/// <summary>A request, name or file that cannot be used. The message names the cause and the cure.</summary>
/// <param name="message">The cause and the cure.</param>
public sealed class PrecomputeException(string message) : Exception(message)
{
    internal static PrecomputeException Because(FormattableString message) => new(FormattableString.Invariant(message));

    /// <summary>Shows a user's text in a message: short, on one line and free of terminal controls.</summary>
    public static string Quote(string text)
    {
        const int Longest = 60;
        char[] shown = [.. text.Take(Longest).Select(c => char.IsControl(c) || char.IsSurrogate(c) ? '?' : c)];
        return "'" + new string(shown) + (text.Length > Longest ? "...'" : "'");
    }
}
