using System.CommandLine;

namespace Bura.Tool;

/// <summary><c>bura catalogue</c> and <c>bura families</c>, which write the data that the generator embeds.</summary>
internal static class DataCommands
{
    public static Command Catalogue(Session session, ExampleHelp help)
    {
        Option<string> folder = Folder("precompute/data/catalogue");
        var command = new Command("catalogue", "Compute the paper's 792 approximations and write a file for each.")
        {
            folder,
        };
        command.SetAction(parsed => Write(session, parsed.GetRequiredValue(folder), () => CatalogueFiles(session)));
        return help.Add(command, "bura catalogue", "bura catalogue --output tables");
    }

    public static Command Families(Session session, ExampleHelp help)
    {
        Option<string> folder = Folder("precompute/data/families");
        Option<int[]> decades = Options.Integers(
            "--decades",
            "Only for delta = 10^-n with these n. The default is 1..16.",
            1,
            Family.MaxDecades);
        var command = new Command(
            "families",
            "Compute the families that give any alpha at run time, and write a file for each.")
        {
            folder, decades,
        };
        command.SetAction(parsed =>
        {
            int[] chosen = parsed.ListOr(decades, Enumerable.Range(1, Family.MaxDecades));
            Write(session, parsed.GetRequiredValue(folder), () => FamilyFiles(session, chosen));
        });
        return help.Add(command, "bura families", "bura families --decades 1..4 --output families");
    }

    private static Option<string> Folder(string usual) => new("--output", "-o")
    {
        HelpName = "FOLDER",
        Description = "Where to write. Other files there are kept.",
        DefaultValueFactory = _ => usual,
    };

    private static IEnumerable<(string Name, string Text)> CatalogueFiles(Session session) =>
        from entry in session.Compute(PaperCatalogue.Specifications)
        select (EntryNames.ShortName(entry.Specification) + EntryFile.Extension, EntryFile.Write(entry));

    private static IEnumerable<(string Name, string Text)> FamilyFiles(Session session, int[] decades)
    {
        Family[] Ladder(int count) => [.. FamilyCalculator.ComputeLadder(count, session.Cancellation)];

        // The widest intervals take longest, so they start first.
        Family[][] ladders = session.Map("Computing", decades.OrderDescending().ToArray(), Ladder);
        return ladders.SelectMany(ladder => ladder).Select(family => (family.FileName, FamilyFile.Write(family)));
    }

    private static void Write(Session session, string folder, Func<IEnumerable<(string Name, string Text)>> compute)
    {
        SafeFiles.CheckFolder(folder);
        (string, string)[] files = [.. compute()];
        SafeFiles.WriteAll(folder, files, session.Cancellation);
        session.Output.WriteLine($"Wrote {files.Length} certified files to {folder}.");
    }
}
