using System.Diagnostics.CodeAnalysis;
using System.Text;

namespace Bura.Commands;

/// <summary>Standard error that may be full or closed. A message that is lost must not change how a run ends.</summary>
[SuppressMessage("Naming", "CA1711", Justification = "It stands for the standard error stream.")]
public sealed class ErrorStream(TextWriter inner) : TextWriter
{
    public override Encoding Encoding => inner.Encoding;

    /// <summary>Puts one in the place of the console's own, and returns it.</summary>
    public static TextWriter Install()
    {
        Console.SetError(new ErrorStream(Console.Error));
        return Console.Error;
    }

    public override void Write(char value) => Write(value.ToString());

    public override void WriteLine(string? value) => Write(value + NewLine);

    public override void Write(string? value)
    {
        try
        {
            inner.Write(value);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            // There is nowhere left to say so.
        }
    }
}
