using System.CommandLine;
using PeterO.Numbers;

namespace Bura.Tool;

/// <summary>
/// <c>bura table</c>: one quantity over a grid of parameters, with a column for each δ and α as in the paper.
/// </summary>
internal static class TableCommand
{
    // The paper prints three digits. The most leaves ten of an entry's thirty to make a second rounding safe.
    private const int DefaultDigits = 3;
    private const int MostDigits = 20;

    private static readonly Dictionary<string, Quantity> Quantities = new()
    {
        ["errors"] = new(0, entry => [entry.Error]),
        ["points"] = new(1, entry => entry.ExtremalPoints),
        ["poles"] = new(1, entry => entry.Poles),
        ["coefficients"] = new(0, entry => [entry.C0, .. entry.Residues]),
        ["zeros"] = new(1, entry => entry.Zeros),
        ["shifts"] = new(1, entry => entry.Shifts),
        ["weights"] = new(0, entry => [entry.Constant, .. entry.Weights]),
    };

    public static Command Create(Session session, ExampleHelp help)
    {
        Argument<string> subject = Options.Subject(
            "What to tabulate. Points are the extremal points; row 0 holds c0 or the constant.",
            [.. Quantities.Keys]);
        var grid = new GridOptions();
        Option<int?> digits =
            Options.Integer("--digits", "N", "Significant digits, up to 20. The default is 3.", 1, MostDigits);
        Option<string> format = Options.Choice("--format", "What to write. The default is table.", ["table", "csv"]);
        Option<string> output = Options.OutputFile();
        var command = new Command("table", "Tabulate a quantity over a grid of parameters.") { subject };
        grid.AddTo(command);
        new List<Option> { digits, format, output }.ForEach(command.Add);
        command.SetAction(parsed =>
        {
            string? path = parsed.GetValue(output);
            SafeFiles.CheckFile(path);
            Entry[] entries = session.Compute(grid.Specify(parsed));
            string name = parsed.GetRequiredValue(subject);
            int shown = parsed.GetValue(digits) ?? DefaultDigits;
            bool isCsv = EntryFormat.Choose(parsed.GetValue(format), path).Name == "csv";
            session.Deliver(isCsv ? Csv(entries, name, shown) : Text(entries, name, shown), path);
            if (parsed.GetValue(format) is null)
            {
                session.WarnOfName(path, "a table of text", ".txt", ".csv");
            }
        });
        return help.Add(
            command,
            "bura table errors --q 0,1,100,200,400 --delta 0,1e-6,1e-7,1e-8",
            "bura table poles --alpha 0.5 --delta 0,1e-8 --degree 6 --digits 8",
            "bura table coefficients --q 200 --base-q 100 --degree 3..5 --format csv");
    }

    private static string Text(Entry[] entries, string name, int digits)
    {
        Quantity quantity = Quantities[name];
        bool hasIndex = name != "errors";
        List<Entry[]> groups =
        [
            .. entries.GroupBy(entry => (entry.Specification.Q, entry.Specification.Degree), (_, row) => row.ToArray()),
        ];
        string[] keys = hasIndex ? ["q", "k", "j"] : ["q", "k"];
        List<string[]> rows =
        [
            [.. keys[1..].Select(_ => ""), "delta", .. groups[0].Select(entry => entry.Specification.Delta.ToString())],
            [.. keys[1..].Select(_ => ""), "alpha", .. groups[0].Select(entry => entry.Specification.Alpha.ToString())],
            keys,
        ];
        foreach (Entry[] group in groups)
        {
            EntrySpecification first = group[0].Specification;
            IReadOnlyList<EDecimal>[] columns = [.. group.Select(quantity.Values)];
            for (int j = 0; j < columns[0].Count; j++)
            {
                string[] labels = [$"{first.Q}", $"{first.Degree}", $"{j + quantity.FirstIndex}"];
                var cells = columns.Select(column => Decimals.Format(column[j], digits));
                rows.Add([.. labels.Take(keys.Length), .. cells]);
            }
        }

        string title = $"{char.ToUpperInvariant(name[0])}{name[1..]} of the {entries[0].Specification.KindName}";
        return $"{title}\n\n{TextFormats.Align(rows)}";
    }

    private static string Csv(Entry[] entries, string name, int digits)
    {
        var (firstIndex, values) = Quantities[name];
        IEnumerable<string> rows = entries.SelectMany(entry =>
            TextFormats.CsvRows(entry.Specification, name, firstIndex, values(entry), digits));
        return TextFormats.Lines([TextFormats.CsvHeader, .. rows]);
    }

    private sealed record Quantity(int FirstIndex, Func<Entry, IReadOnlyList<EDecimal>> Values);
}
