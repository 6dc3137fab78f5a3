namespace Bura;

/// <summary>A matrix, vector, file or setting that cannot be used. The message names the cause, the place and the cure.</summary>
public sealed class InvalidInputException : ArgumentException
{
    /// <summary>Creates the exception.</summary>
    /// <param name="message">The cause, the place and the cure.</param>
    /// <param name="innerException">The failure that revealed the bad input, if any.</param>
    public InvalidInputException(string message, Exception? innerException = null)
        : base(message, innerException)
    {
    }

    /// <summary>Formats the message in the invariant culture, as every message of the library is.</summary>
    internal static InvalidInputException Because(FormattableString message) => new(FormattableString.Invariant(message));
}
