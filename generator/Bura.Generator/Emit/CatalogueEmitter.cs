using Bura.Generator.Resolution;
using Bura.Precompute;
using Microsoft.CodeAnalysis.Text;

namespace Bura.Generator.Emit;

/// <summary>
/// Writes <c>Bura.Catalogue</c>: one table in the assembly's data, with nothing to initialise and no reflection.
/// </summary>
internal static class CatalogueEmitter
{
    private const int NamesPerLine = 6;

    private const string Members = """
        /// <summary>Finds an entry by its name, such as <c>q000d8a50k6</c> or <c>Bura.Q000.D8.A50.K6</c>, \
            in any letter case.</summary>
        /// <exception cref="global::Bura.InvalidInputException">The catalogue has no such entry.</exception>
        public static global::Bura.RationalApproximation Find(string name)
        {
            global::Bura.RationalApproximation approximation;
            if (!TryFind(name, out approximation))
            {
                throw new global::Bura.InvalidInputException(
                    "The catalogue has no entry " + Quote(name) + ". A name is like q000d8a50k6: "
                    + "q000, q001, q100, q200 or q400 (after ura0- for a 0-URA, with q above 0), \
                        or qq11 or qq22 for a 1-URA; "
                    + "d0, d6, d7 or d8; a25, a50 or a75; and k3 to k8.");
            }

            return approximation;
        }

        /// <summary>Finds an entry as <see cref="Find"/> does, and returns false if there is none.</summary>
        public static bool TryFind(string name, [global::System.Diagnostics.CodeAnalysis.MaybeNullWhen(false)] \
            out global::Bura.RationalApproximation approximation)
        {
            int position = Keys.IndexOf(" " + KeyOf(name ?? "") + " ", global::System.StringComparison.Ordinal);
            global::System.ReadOnlySpan<double> row = Rows;
            for (int i = 0; i < position; i++)
            {
                row = Keys[i] == ' ' ? Next(row) : row;
            }

            approximation = position < 0 ? null : Read(row);
            return position >= 0;
        }

        /// <summary>Finds the best approximation of least degree whose absolute error over [δ, 1] \
            is at most a tolerance.</summary>
        /// <param name="alpha">0.25, 0.5 or 0.75.</param>
        /// <param name="tolerance">The largest error allowed.</param>
        /// <param name="delta">δ, at most the smallest eigenvalue over the largest. \
            The entry's own δ may be lower.</param>
        /// <param name="q">0, 1, 100, 200 or 400.</param>
        /// <exception cref="global::Bura.InvalidInputException">No entry fits.</exception>
        public static global::Bura.RationalApproximation FindLeastDegree(\
            double alpha, double tolerance, double delta = 0, double q = 0)
        {
            if (!(tolerance > 0 && delta >= 0 && delta <= 1))
            {
                throw new global::Bura.InvalidInputException(\
                    "The tolerance must be positive, and delta must be from 0 to 1.");
            }

            double leastError = double.PositiveInfinity;
            global::System.ReadOnlySpan<double> row = Rows, best = default(global::System.ReadOnlySpan<double>);
            for (int i = 0; i < BestCount; i++, row = Next(row))
            {
                if (row[AlphaAt] == alpha && row[QAt] == q && row[DeltaAt] <= delta)
                {
                    leastError = global::System.Math.Min(leastError, row[ErrorAt]);
                    bool isBetter = best.IsEmpty || row[DegreeAt] < best[DegreeAt] \
                        || (row[DegreeAt] == best[DegreeAt] && row[ErrorAt] < best[ErrorAt]);
                    best = isBetter && row[ErrorAt] <= tolerance ? row : best;
                }
            }

            if (best.IsEmpty)
            {
                string cause = double.IsInfinity(leastError)
                    ? "The catalogue has alpha = 0.25, 0.5 and 0.75, and q = 0, 1, 100, 200 and 400."
                    : "The catalogue's least error for this problem is " \
                        + leastError.ToString("0.00e0", global::System.Globalization.CultureInfo.InvariantCulture) \
                        + ", which is above the tolerance.";
                throw new global::Bura.InvalidInputException(\
                    cause + " Use Bura.AnyAlpha.Families or [GeneratedBura] for others.");
            }

            return Read(best);
        }

        private static global::System.ReadOnlySpan<double> Next(global::System.ReadOnlySpan<double> row) => \
            row.Slice(ShiftsAt + (2 * (int)row[DegreeAt]));

        private static global::Bura.RationalApproximation Read(global::System.ReadOnlySpan<double> row)
        {
            int degree = (int)row[DegreeAt];
            return new global::Bura.RationalApproximation(new global::Bura.ApproximationView(
                row[AlphaAt], row[QAt], row[DeltaAt], global::Bura.ErrorMeasure.Absolute, row[ErrorAt], \
                    row[ConstantAt], row.Slice(ShiftsAt, degree), row.Slice(ShiftsAt + degree, degree)));
        }

        private static string KeyOf(string name)
        {
            var letters = new global::System.Text.StringBuilder();
            foreach (char c in name.Trim())
            {
                if (c != '.' && c != '-' && c != '_')
                {
                    letters.Append(c >= 'A' && c <= 'Z' ? (char)(c - 'A' + 'a') : c == ' ' ? '?' : c);
                }
            }

            string key = letters.ToString();
            key = key.StartsWith("bura", global::System.StringComparison.Ordinal) ? key.Substring(4) : key;
            return key.StartsWith("ura1qq", global::System.StringComparison.Ordinal) ? key.Substring(4) : key;
        }

        // Short, and free of terminal controls.
        private static string Quote(string name)
        {
            var shown = new global::System.Text.StringBuilder("'");
            for (int i = 0; name != null && i < name.Length && i < 60; i++)
            {
                shown.Append(char.IsControl(name[i]) ? '?' : name[i]);
            }

            return shown.Append('\'').ToString();
        }
        """;

    public static SourceText Emit(IReadOnlyList<CatalogueRow> rows)
    {
        var code = new CodeWriter().Line().Open("namespace Bura");
        string count = Literal.Of(rows.Count);
        code.Summary($"The paper's {count} approximations, for a program that chooses among them at run time.");
        code.Open("internal static class Catalogue").Lines(Members).Line();

        int bestCount = rows.TakeWhile(static row => !row.Specification.IsUra).Count();
        code.Line("// The best approximations come first, then the URAs.");
        code.Line($"private const int BestCount = {Literal.Of(bestCount)};").Line();

        code.Line("// One key for each row, between spaces.").Line("private static string Keys => \" \"");
        for (int i = 0; i < rows.Count; i += NamesPerLine)
        {
            var keys = rows.Skip(i).Take(NamesPerLine).Select(static row => KeyOf(row) + " ");
            code.Line($"    + \"{string.Concat(keys)}\"{(i + NamesPerLine >= rows.Count ? ";" : "")}");
        }

        code.Line().Line("// The layout of a row. The weights follow the shifts.");
        code.Line("private const int DegreeAt = 0, AlphaAt = 1, QAt = 2, DeltaAt = 3, "
            + "ErrorAt = 4, ConstantAt = 5, ShiftsAt = 6;");
        code.Line().Array("private static global::System.ReadOnlySpan<double> Rows =>", [.. rows.SelectMany(Flatten)]);
        return code.Finish();
    }

    private static string KeyOf(CatalogueRow row) => EntryNames.ShortName(row.Specification)!.Replace("-", "");

    private static IEnumerable<double> Flatten(CatalogueRow row) =>
    [
        row.Specification.Degree,
        row.Specification.Alpha.ToDouble(),
        row.Specification.Q.ToDouble(),
        row.Specification.Delta.ToDouble(),
        row.Error,
        .. row.OperatorForm,
    ];
}
