using System.Text;
using System.Text.Unicode;

namespace Bura.Formats.Input;

/// <summary>Decodes the names in a file, and shows them in messages.</summary>
internal static class UserText
{
    private const int LongestShown = 48;
    private const int MostListed = 40;

    /// <summary>What is not UTF-8 comes from a legacy code page. Latin-1 keeps its bytes apart, at the least.</summary>
    public static string Decode(ReadOnlySpan<byte> bytes) =>
        (Utf8.IsValid(bytes) ? Encoding.UTF8 : Encoding.Latin1).GetString(bytes);

    /// <summary>With nothing in it that a terminal would act on, or that XML forbids.</summary>
    public static string Printable(string text) =>
        string.Concat(text.Select(c => char.IsControl(c) || c >= '\uFFFE' ? '?' : c));

    public static string Quote(string text) =>
        text.Length > LongestShown ? $"'{Printable(text[..LongestShown])}...'" : $"'{Printable(text)}'";

    public static string List(IEnumerable<string> names)
    {
        string[] first = [.. names.Take(MostListed + 1)];
        string list = string.Join(", ", first.Take(MostListed).Select(Quote));
        return first.Length == 0 ? "none" : list + (first.Length > MostListed ? " and more" : "");
    }
}
