using PeterO.Numbers;

namespace Bura.Tool;

/// <summary>Source code that holds an entry as doubles and evaluates it in the operator form.</summary>
internal static class SourceFormats
{
    // Fortran allows 132 characters a line, and 63 a name.
    private const int MostFortranDigits = 80;
    private const int LongestName = 50;

    public static string C(Entry entry, int digits)
    {
        string name = Identifier(entry.Specification);
        string macro = name.ToUpperInvariant();
        return TextFormats.Lines(
        [
            "/*",
            .. Summary(entry).Select(line => $" * {line}".TrimEnd()),
            " */",
            $"#ifndef {macro}_H",
            $"#define {macro}_H",
            "",
            $"#define {macro}_DEGREE {entry.Specification.Degree}",
            .. Scalars(entry, digits).Select(scalar =>
                $"#define {macro}_{scalar.Name.ToUpperInvariant()} {scalar.Literal}"),
            .. Lists(entry, digits).SelectMany(list => Block(
                $"static const double {name}_{list.Name}[{macro}_DEGREE] = {{",
                list.Literals.Select(literal => literal + ","),
                "};")),
            "",
            $$"""
            static inline double {{name}}_evaluate(double t)
            {
                double sum = {{macro}}_CONSTANT;
                for (int j = {{macro}}_DEGREE - 1; j >= 0; j--) {
                    sum += {{name}}_weights[j] * t / (1 + {{name}}_shifts[j] * t);
                }
                return sum;
            }

            #endif
            """,
        ]);
    }

    public static string Fortran(Entry entry, int digits)
    {
        string name = Identifier(entry.Specification);
        digits = Math.Min(digits, MostFortranDigits);
        return TextFormats.Lines(
        [
            .. Summary(entry).Select(line => $"! {line}".TrimEnd()),
            $"module {name}",
            "use, intrinsic :: iso_fortran_env, only: real64",
            "implicit none",
            "",
            $"integer, parameter :: degree = {entry.Specification.Degree}",
            .. Scalars(entry, digits).Select(scalar =>
                $"real(real64), parameter :: {scalar.Name} = {scalar.Literal}_real64"),
            .. Lists(entry, digits).SelectMany(list => Block(
                $"real(real64), parameter :: {list.Name}(degree) = [ &",
                list.Literals.Select((literal, j) => $"{literal}_real64{(j + 1 < list.Literals.Length ? "," : "")} &"),
                "]")),
            "",
            $"""
            contains

            elemental real(real64) function evaluate(t)
                real(real64), intent(in) :: t
                evaluate = constant + sum(weights * t / (1 + shifts * t))
            end function evaluate

            end module {name}
            """,
        ]);
    }

    public static string Python(Entry entry, int digits) =>
        TextFormats.Lines(
        [
            "\"\"\"" + string.Join("\n", Summary(entry)),
            "\"\"\"",
            "",
            $"DEGREE = {entry.Specification.Degree}",
            .. Scalars(entry, digits).Select(scalar => $"{scalar.Name.ToUpperInvariant()} = {scalar.Literal}"),
            .. Lists(entry, digits).SelectMany(list => Block(
                $"{list.Name.ToUpperInvariant()} = (",
                list.Literals.Select(literal => literal + ","),
                ")")),
            "",
            "",
            "def evaluate(t):",
            "    \"\"\"Return r(t) for a number or a NumPy array.\"\"\"",
            "    return CONSTANT + sum(weight * t / (1 + shift * t) for shift, weight in zip(SHIFTS, WEIGHTS))",
        ]);

    private static string[] Summary(Entry entry) =>
    [
        $"Written by 'bura compute': the {entry.Specification}.",
        "",
        "r(t) = constant + sum of weights[j]/(1/t + shifts[j]) = c0 + sum of residues[j]/(t - poles[j])",
        "approximates t^alpha/(1 + q t^alpha) on [delta, 1]. Use the first form, in which nothing cancels;",
        $"'error' bounds its {(entry.Specification.IsRelative ? "relative" : "absolute")} error with these doubles.",
    ];

    private static string Identifier(EntrySpecification specification) =>
        EntryNames.ShortName(specification) is { Length: <= LongestName } name
            ? "bura_" + name.Replace('-', '_')
            : "bura_approximation";

    private static IEnumerable<string> Block(string opening, IEnumerable<string> items, string closing) =>
        ["", opening, .. items.Select(item => "    " + item), closing];

    private static (string Name, string Literal)[] Scalars(Entry entry, int digits) =>
    [
        ("alpha", Literal(entry.Specification.Alpha.ToDecimal(Entry.MaxDigits), digits)),
        ("q", Literal(entry.Specification.Q.ToDecimal(Entry.MaxDigits), digits)),
        ("delta", Literal(entry.Specification.Delta.ToDecimal(Entry.MaxDigits), digits)),
        ("error", Literal(EDecimal.FromDouble(entry.ErrorBound), digits)),
        ("constant", Literal(entry.Constant, digits)),
        ("c0", Literal(entry.C0, digits)),
    ];

    private static (string Name, string[] Literals)[] Lists(Entry entry, int digits)
    {
        string[] Literals(IEnumerable<EDecimal> values) => [.. values.Select(value => Literal(value, digits))];
        return
        [
            ("shifts", Literals(entry.Shifts)),
            ("weights", Literals(entry.Weights)),
            ("poles", Literals(entry.Poles)),
            ("residues", Literals(entry.Residues)),
        ];
    }

    /// <summary>
    /// Rounding to decimal and then to binary can miss the nearest double. Where it would, that double's own digits are
    /// printed.
    /// </summary>
    private static string Literal(EDecimal value, int digits)
    {
        string text = Decimals.Format(value, digits);
        double nearest = value.ToDouble();
        bool readsBack = EDecimal.FromString(text).ToDouble() == nearest;
        return readsBack ? text : Decimals.Format(EDecimal.FromDouble(nearest), digits);
    }
}
