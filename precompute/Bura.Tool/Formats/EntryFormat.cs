namespace Bura.Tool;

/// <summary>
/// A way to write an entry. Every format is made of numbers and fixed words only, so no text of a user's reaches it.
/// </summary>
/// <param name="Name">Its name after <c>--format</c>.</param>
/// <param name="Extension">The file extension that selects it.</param>
/// <param name="Write">Writes an entry to so many digits.</param>
/// <param name="DefaultDigits">The digits unless <c>--digits</c> is given.</param>
/// <param name="LeastDigits">The fewest digits for which what it states is true.</param>
/// <param name="HoldsDoubles">Whether it states the bound for doubles, so that a tolerance must hold for that.</param>
internal sealed record EntryFormat(
    string Name,
    string Extension,
    Func<Entry, int, string> Write,
    int DefaultDigits = Entry.DefaultDigits,
    int LeastDigits = 1,
    bool HoldsDoubles = false)
{
    // What the paper's own files print.
    private const int TabDigits = 26;

    public static EntryFormat Data { get; } =
        new("data", EntryFile.Extension, (entry, _) => EntryFile.Write(entry), LeastDigits: Entry.DefaultDigits);

    public static IReadOnlyList<EntryFormat> All { get; } =
    [
        new("table", ".txt", TextFormats.Table),
        Data,
        new("json", ".json", TextFormats.Json),
        new("csv", ".csv", TextFormats.Csv),
        new("tab", ".tab", TextFormats.Tab, DefaultDigits: TabDigits),
        Source("c", ".h", SourceFormats.C),
        Source("fortran", ".f90", SourceFormats.Fortran),
        Source("python", ".py", SourceFormats.Python),
    ];

    public static EntryFormat Choose(string? name, string? path)
    {
        string? extension = Path.GetExtension(path)?.ToLowerInvariant();
        extension = extension == ".c" ? ".h" : extension;
        return All.FirstOrDefault(format => name is null ? format.Extension == extension : format.Name == name)
            ?? All[0];
    }

    private static EntryFormat Source(string name, string extension, Func<Entry, int, string> write) =>
        new(name, extension, write, Decimals.DoubleDigits, Decimals.DoubleDigits, HoldsDoubles: true);
}
