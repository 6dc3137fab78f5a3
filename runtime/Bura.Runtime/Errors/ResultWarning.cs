namespace Bura;

/// <summary>Something that the user should know about a result, which is right nonetheless.</summary>
public sealed class ResultWarning
{
    internal ResultWarning(WarningCause cause, FormattableString message)
    {
        Cause = cause;
        Message = FormattableString.Invariant(message);
    }

    /// <summary>What it is about, for a program to test.</summary>
    public WarningCause Cause { get; }

    /// <summary>The same for a person, in a sentence or two.</summary>
    public string Message { get; }

    /// <summary>The message.</summary>
    public override string ToString() => Message;
}
