using System.CommandLine;

namespace Bura.Commands;

/// <summary>The values of a parsed command line, by the names of their options.</summary>
public sealed class Flags(ParseResult parsed)
{
    public static void Require(bool condition, string message)
    {
        if (!condition)
        {
            throw new UsageException(message);
        }
    }

    public string? Text(string option) => parsed.GetValue<string>(option);

    public string[] Texts(string option) => parsed.GetValue<string[]>(option) ?? [];

    public bool IsSet(string option) => parsed.GetValue<bool>(option);

    public T? Value<T>(string option, Func<string, string, T> read)
        where T : struct => Text(option) is { } text ? read(option, text) : null;

    /// <summary>The first choice is the default.</summary>
    public T Choice<T>(string option, params (string Word, T Value)[] choices)
    {
        string? text = Text(option);
        if (text is null)
        {
            return choices[0].Value;
        }

        int index = Array.FindIndex(choices, choice => choice.Word.Equals(text, StringComparison.OrdinalIgnoreCase));
        string words = string.Join(", ", choices.Select(choice => choice.Word));
        Require(index >= 0, $"{option} is '{text}'. Give one of: {words}.");
        return choices[index].Value;
    }
}
