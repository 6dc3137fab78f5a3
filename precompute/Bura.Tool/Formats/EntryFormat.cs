namespace Bura.Tool;

/// <summary>A way to write an entry. Every format is made of numbers and fixed words only, so no text of a user's reaches it.</summary>
/// <param name="Name">Its name after <c>--format</c>.</param>
/// <param name="Extension">The file extension that selects it.</param>
/// <param name="Write">Writes an entry to so many digits.</param>
/// <param name="DefaultDigits">The digits unless <c>--digits</c> is given.</param>
/// <param name="LeastDigits">The fewest digits for which what it states is true.</param>
/// <param name="HoldsDoubles">Whether it states the bound for doubles, so that a tolerance must hold for that.</param>
internal sealed record EntryFormat(
    string Name, string Extension, Func<Entry, int, string> Write, int DefaultDigits = Entry.DefaultDigits, int LeastDigits = 1, bool HoldsDoubles = false)
{
    private const int DoubleDigits = 17;

    public static EntryFormat Data { get; } = new("data", EntryFile.Extension, (entry, _) => EntryFile.Write(entry), LeastDigits: Entry.DefaultDigits);

    public static IReadOnlyList<EntryFormat> All { get; } =
    [
        new("table", ".txt", TextFormats.Table),
        Data,
        new("json", ".json", TextFormats.Json),
        new("csv", ".csv", TextFormats.Csv),
        new("tab", ".tab", TextFormats.Tab, DefaultDigits: 26),
        new("c", ".h", SourceFormats.C, DoubleDigits, DoubleDigits, HoldsDoubles: true),
        new("fortran", ".f90", SourceFormats.Fortran, DoubleDigits, DoubleDigits, HoldsDoubles: true),
        new("python", ".py", SourceFormats.Python, DoubleDigits, DoubleDigits, HoldsDoubles: true),
    ];

    public static EntryFormat Choose(string? name, string? path)
    {
        string? extension = Path.GetExtension(path)?.ToLowerInvariant();
        return All.FirstOrDefault(format => name is null ? format.Extension == (extension == ".c" ? ".h" : extension) : format.Name == name) ?? All[0];
    }
}
