namespace Bura;

/// <summary>
/// A matrix, vector, file or setting that cannot be used. The message names the cause, the place and the cure.
/// </summary>
public sealed class InvalidInputException : ArgumentException
{
    /// <summary>Creates the exception.</summary>
    /// <param name="message">The cause, the place and the cure.</param>
    /// <param name="innerException">The failure that revealed the bad input, if any.</param>
    public InvalidInputException(string message, Exception? innerException = null)
        : base(message, innerException)
    {
        Diagnosis = message;
    }

    internal InvalidInputException(InputFault cause, string message, Exception? innerException = null)
        : this(message, innerException)
    {
        Cause = cause;
    }

    /// <summary>The kind of fault, for a program to test.</summary>
    public InputFault Cause { get; }

    /// <summary>The message less a cure that names the library's options, for a command to add its own.</summary>
    internal string Diagnosis { get; private init; }

    /// <summary>Formats the message in the invariant culture, as every message of the library is.</summary>
    internal static InvalidInputException Because(InputFault cause, FormattableString message) =>
        new(cause, FormattableString.Invariant(message));

    /// <summary>For a cure that names the library's options. It is kept apart from the diagnosis.</summary>
    internal static InvalidInputException Because(InputFault cause, FormattableString diagnosis, string cure)
    {
        string text = FormattableString.Invariant(diagnosis);
        return new(cause, $"{text} {cure}") { Diagnosis = text };
    }

    /// <summary>A plain message keeps number formatting out of the smallest Native AOT programs.</summary>
    internal static void Require(bool condition, InputFault cause, string message)
    {
        if (!condition)
        {
            throw new InvalidInputException(cause, message);
        }
    }

    /// <summary>The message with another cure, or as it is if there is none.</summary>
    internal string MessageWith(string? cure) => cure is null ? Message : $"{Diagnosis} {cure}";
}
