using System.Text.Json;
using System.Text.Json.Nodes;
using PeterO.Numbers;

namespace Bura.Tool;

/// <summary>The formats that people and other programs read.</summary>
internal static class TextFormats
{
    public const string CsvHeader = "kind,alpha,q,base_q,delta,degree,quantity,index,value";

    private static readonly JsonSerializerOptions JsonLayout = new()
    {
        WriteIndented = true,
        NewLine = "\n",

        // The default would write the plus of an exponent as an escape.
        Encoder = System.Text.Encodings.Web.JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    public static string Table(Entry entry, int digits)
    {
        string Number(EDecimal value) => Decimals.Format(value, digits);
        string Columns(int firstIndex, string[] titles, params IReadOnlyList<EDecimal>[] columns)
        {
            string[] Row(int j) => [$"{j + firstIndex}", .. columns.Select(column => Number(column[j]))];
            return Align([["j", .. titles], .. Enumerable.Range(0, columns[0].Count).Select(Row)]);
        }

        EntrySpecification specification = entry.Specification;
        string typeName = EntryNames.TypeName(specification) is { } name ? $" (Bura.{name})" : "";
        string measure = specification.IsRelative ? "Relative" : "Absolute";
        return string.Join(
            "\n",
            Lines([$"{specification}{typeName}", $"{measure} error: {Number(entry.Error)}"]),
            Lines(["r(t) = constant + sum of weight/(1/t + shift)", $"constant = {Number(entry.Constant)}"])
                + Columns(1, ["shift", "weight"], entry.Shifts, entry.Weights),
            Lines(["r(t) = c0 + sum of residue/(t - pole)", $"c0 = {Number(entry.C0)}"])
                + Columns(1, ["pole", "residue", "zero"], entry.Poles, entry.Residues, entry.Zeros),
            Lines(["r(t) = P(t)/Q(t), by powers of t"]) + Columns(0, ["P", "Q"], entry.Numerator, entry.Denominator),
            Lines(["The error peaks with alternating sign at"]) + Columns(1, ["t"], entry.ExtremalPoints));
    }

    public static string Json(Entry entry, int digits)
    {
        EntrySpecification specification = entry.Specification;
        var json = new JsonObject
        {
            ["kind"] = EntryFile.KindWord(specification.Kind),
            ["alpha"] = Parameter(specification.Alpha, digits),
            ["q"] = Parameter(specification.Q, digits),
            ["delta"] = Parameter(specification.Delta, digits),
            ["degree"] = specification.Degree,
        };
        if (specification.IsUra)
        {
            json["baseQ"] = Parameter(specification.BaseQ, digits);
        }

        foreach (var (name, value) in Scalars(entry))
        {
            json[name] = Decimals.Format(value, digits);
        }

        foreach (var (name, _, values) in Lists(entry))
        {
            json[name] = new JsonArray([.. values.Select(value => JsonValue.Create(Decimals.Format(value, digits)))]);
        }

        return json.ToJsonString(JsonLayout) + "\n";
    }

    public static string Csv(Entry entry, int digits) =>
        Lines(
        [
            CsvHeader,
            .. Scalars(entry).SelectMany(scalar =>
                CsvRows(entry.Specification, scalar.Name, 0, [scalar.Value], digits)),
            .. Lists(entry).SelectMany(list =>
                CsvRows(entry.Specification, list.Name, list.FirstIndex, list.Values, digits)),
        ]);

    public static IEnumerable<string> CsvRows(
        EntrySpecification specification,
        string quantity,
        int firstIndex,
        IReadOnlyList<EDecimal> values,
        int digits)
    {
        // A spreadsheet would take 1/3 for a date, so parameters are decimals here.
        ExactNumber[] parameters = [specification.Alpha, specification.Q, specification.BaseQ, specification.Delta];
        string decimals = string.Join(",", parameters.Select(value => Parameter(value, digits)));
        string key = $"{EntryFile.KindWord(specification.Kind)},{decimals},{specification.Degree},{quantity}";
        return values.Select((value, j) => $"{key},{j + firstIndex},{Decimals.Format(value, digits)}");
    }

    /// <summary>The blocks of the paper's <c>.tab</c> files: c₀, the poles and the residues.</summary>
    public static string Tab(Entry entry, int digits)
    {
        IEnumerable<string> Block(int firstIndex, IReadOnlyList<EDecimal> values) => values.Select((value, j) =>
        {
            string[] parts = Decimals.Format(value, digits).Split('e');
            string mantissa = value.Sign < 0 ? parts[0] : " " + parts[0];
            string exponent = parts[1][0] + parts[1][1..].PadLeft(4, '0');
            return $"{j + firstIndex,5}, {mantissa}E{exponent},";
        });

        int degree = entry.Specification.Degree;
        string text = Lines(
        [
            $"{0,5} C(j), j=0,M-K",
            .. Block(0, [entry.C0]),
            $"{degree,5} Re{{U0(j)}}, j=1,K",
            .. Block(1, entry.Poles),
            $"{degree,5} Re{{E(j)}}, j=1,K",
            .. Block(1, entry.Residues),
        ]);

        // The last number ends with a full stop, in place of its comma.
        return text[..^2] + ".\n";
    }

    public static string Lines(IEnumerable<string> lines) => string.Concat(lines.Select(line => line + "\n"));

    /// <summary>Right-aligned columns that are never wrapped, since a number cut in two is useless.</summary>
    public static string Align(IReadOnlyList<string[]> rows)
    {
        int[] widths = [.. rows[0].Select((_, column) => rows.Max(row => row.ElementAtOrDefault(column)?.Length ?? 0))];
        return Lines(rows.Select(row => string.Join("  ", row.Select((cell, column) => cell.PadLeft(widths[column])))));
    }

    /// <summary>A parameter's own spelling, or for a fraction enough decimals to give its double.</summary>
    private static string Parameter(ExactNumber value, int digits)
    {
        string exact = value.ToString();
        int shown = Math.Max(digits, Decimals.DoubleDigits);
        return exact.Contains('/') ? Decimals.Format(value.ToDecimal(shown), shown) : exact;
    }

    private static (string Name, EDecimal Value)[] Scalars(Entry entry) =>
        [("error", entry.Error), ("c0", entry.C0), ("constant", entry.Constant)];

    private static (string Name, int FirstIndex, IReadOnlyList<EDecimal> Values)[] Lists(Entry entry) =>
    [
        ("poles", 1, entry.Poles),
        ("residues", 1, entry.Residues),
        ("zeros", 1, entry.Zeros),
        ("shifts", 1, entry.Shifts),
        ("weights", 1, entry.Weights),
        ("extremalPoints", 1, entry.ExtremalPoints),
        ("numerator", 0, entry.Numerator),
        ("denominator", 0, entry.Denominator),
    ];
}
