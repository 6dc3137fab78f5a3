using Bura.Generator.Models;
using Bura.Precompute;
using Microsoft.CodeAnalysis.Text;

namespace Bura.Generator.Emit;

/// <summary>Writes the class of one approximation.</summary>
internal static class EntryEmitter
{
    // Static fields live in nested classes, so that the constants and the spans never wait for a static constructor.
    private const string ArrayHolder = "BuraArrays";
    private const string ApproximationHolder = "BuraApproximation";

    private static readonly (string Name, string Summary, Func<Coefficients, double> Value)[] Scalars =
    [
        ("Alpha", "The exponent α.", static entry => entry.Specification.Alpha.ToDouble()),
        ("Q", "The scaled reaction q.", static entry => entry.Specification.Q.ToDouble()),
        ("Delta", "The lower end δ of the interval.", static entry => entry.Specification.Delta.ToDouble()),
        ("C0", "c₀ in r(t) = c₀ + Σ cⱼ/(t − dⱼ).", static entry => entry.C0),
        ("Constant", "r(0), the constant in r(t) = Constant + Σ Weights[j]/(1/t + Shifts[j]).",
            static entry => entry.Constant),
    ];

    private static readonly (string Name, string Summary, Func<Coefficients, EquatableArray<double>> Values)[] Lists =
    [
        ("Poles", "The poles dⱼ, all negative, nearest zero first.", static entry => entry.Poles),
        ("Residues", "The residues cⱼ, all negative, one for each pole.", static entry => entry.Residues),
        ("Zeros", "The zeros of r, all negative, nearest zero first.", static entry => entry.Zeros),
        ("Shifts", "The shifts of the operator form, positive and ascending.", static entry => entry.Shifts),
        ("Weights", "The weights of the operator form, positive, one for each shift.", static entry => entry.Weights),
        ("ExtremalPoints", "The points of [δ, 1] where the error peaks, ascending.",
            static entry => entry.ExtremalPoints),
        ("Numerator", "The coefficients of P in r = P/Q, in ascending powers.", static entry => entry.Numerator),
        ("Denominator", "The coefficients of the monic Q in r = P/Q, in ascending powers.",
            static entry => entry.Denominator),
    ];

    /// <summary>Whether a member of this name is, or for some degree or target could be, generated.</summary>
    public static bool IsMemberName(string name) =>
        name is "Degree" or "Error" or "Evaluate" or "View" or "Approximation" or ArrayHolder or ApproximationHolder
        || Scalars.Any(scalar => scalar.Name == name)
        || Lists.Any(list => list.Name == name)
        || (name.TrimEnd("0123456789".ToCharArray()) is "Pole" or "Residue" && char.IsDigit(name[name.Length - 1]));

    public static string Describe(EntrySpecification specification, double error)
    {
        string kind = specification.Kind switch
        {
            EntryKind.Ura0 => "0-URA",
            EntryKind.Ura1 => $"1-URA (q₀ = {specification.BaseQ})",
            _ => "best rational approximation",
        };
        string power = $"t^{specification.Alpha}";
        string function = specification.Q.IsZero ? power : $"{power}/(1 + {specification.Q} {power})";
        string measure = specification.IsRelative ? "relative" : "absolute";
        return $"The {kind} of degree {Literal.Of(specification.Degree)} to {function} on [{specification.Delta}, 1]. "
            + $"Its {measure} error is at most {Literal.ReadableBound(error)}.";
    }

    public static SourceText Emit(ClassName name, Coefficients entry, TargetFeatures target)
    {
        var code = new CodeWriter();
        code.Line("#pragma warning disable CS0108 // A user's class may inherit members of these names.").Line();
        if (name.Namespace.Length > 0)
        {
            code.Open($"namespace {name.Namespace}");
        }

        foreach (string container in name.Declarations.Take(name.Declarations.Count - 1))
        {
            code.Open(container);
        }

        string tag = name.NeedsSummary ? "summary" : "remarks";
        code.Line($"/// <{tag}>{Describe(entry.Specification, entry.Error)}</{tag}>");
        code.Open(name.Declarations[name.Declarations.Count - 1]);
        WriteConstants(code, entry);
        WriteLists(code, entry, target.Lists);
        WriteEvaluate(code, entry);
        if (target.HasRuntime)
        {
            WriteRuntimeValues(code, entry);
        }

        if (target.Lists == ListStorage.CachedSpan)
        {
            code.Line().Open($"private static class {ArrayHolder}");
            foreach (var list in Lists)
            {
                code.Array($"internal static readonly double[] {list.Name} =", list.Values(entry));
            }
        }

        return code.Finish();
    }

    private static void WriteConstants(CodeWriter code, Coefficients entry)
    {
        void Constant(string name, string summary, double value) =>
            code.Line().Summary(summary).Line($"public const double {name} = {Literal.Of(value)};");

        code.Summary("The degree k, which is the number of shifted solves.");
        code.Line($"public const int Degree = {Literal.Of(entry.Degree)};");
        string error = entry.Specification.IsRelative ? "|r/g − 1|" : "|r − g|";
        Constant(
            "Error",
            $"A true bound on {error} over [δ, 1] for these doubles, with g(t) = t^α/(1 + q t^α).",
            entry.Error);
        foreach (var scalar in Scalars)
        {
            Constant(scalar.Name, scalar.Summary, scalar.Value(entry));
        }

        for (int j = 0; j < entry.Degree; j++)
        {
            string number = Literal.Of(j + 1);
            Constant("Pole" + number, $"Pole {number}, counted from zero outwards.", entry.Poles[j]);
            Constant("Residue" + number, $"The residue at pole {number}.", entry.Residues[j]);
        }
    }

    private static void WriteLists(CodeWriter code, Coefficients entry, ListStorage storage)
    {
        bool isCopied = storage == ListStorage.ArrayCopy;
        string type = isCopied ? "double[]" : "global::System.ReadOnlySpan<double>";
        foreach (var list in Lists)
        {
            code.Line().Summary(isCopied ? list.Summary + " Each access returns a new array." : list.Summary);
            if (list.Name is "Numerator" or "Denominator" && !entry.PolynomialsFitDoubles)
            {
                code.Line("[global::System.Obsolete(\"Low coefficients of this polynomial underflow as doubles. "
                    + "Use Zeros and Poles, or Evaluate.\")]");
            }

            string property = $"public static {type} {list.Name} =>";
            if (storage == ListStorage.CachedSpan)
            {
                code.Line($"{property} {ArrayHolder}.{list.Name};");
            }
            else
            {
                code.Array(property, list.Values(entry));
            }
        }
    }

    // Unrolled, so that it needs no span; the terms come in the runtime's order, so that both give the same bits.
    private static void WriteEvaluate(CodeWriter code, Coefficients entry)
    {
        code.Line().Summary("Evaluates r(t) for t ≥ 0, in the form where nothing cancels.");
        code.Open("public static double Evaluate(double t)").Line("double sum = Constant;");
        for (int j = entry.Degree - 1; j >= 0; j--)
        {
            code.Line($"sum += {Literal.Of(entry.Weights[j])} * t / (1 + ({Literal.Of(entry.Shifts[j])} * t));");
        }

        code.Line("return sum;").Close();
    }

    private static void WriteRuntimeValues(CodeWriter code, Coefficients entry) => code.Line().Lines($$"""
        /// <summary>This approximation for code that must not touch the heap.</summary>
        public static global::Bura.ApproximationView View =>
            new global::Bura.ApproximationView(Alpha, Q, Delta, \
                global::Bura.ErrorMeasure.{{(entry.Specification.IsRelative ? "Relative" : "Absolute")}}, \
                Error, Constant, Shifts, Weights);

        /// <summary>This approximation as the solvers take it.</summary>
        public static global::Bura.RationalApproximation Approximation => {{ApproximationHolder}}.Value;

        private static class {{ApproximationHolder}}
        {
            internal static readonly global::Bura.RationalApproximation Value = \
                new global::Bura.RationalApproximation(View);
        }
        """);
}
