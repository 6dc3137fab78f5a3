using System.CommandLine;

namespace Bura.Commands;

/// <summary>The values of a parsed command line, by the names of their options.</summary>
internal sealed class Flags(ParseResult parsed)
{
    public static void Require(bool condition, string message)
    {
        if (!condition)
        {
            throw new UsageException(message);
        }
    }

    /// <summary>The full path of --output, checked before the work so that no result is lost to a slip.</summary>
    public static string WritablePath(string output)
    {
        Require(output.Length > 0, "--output is empty. Give a file's name.");
        string path = Path.GetFullPath(output);
        Require(!Directory.Exists(path), $"--output {output} is a folder. Give a file's name.");
        Require(
            Directory.Exists(Path.GetDirectoryName(path)),
            $"--output {output} is in a folder that does not exist. Create the folder first.");
        return path;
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
