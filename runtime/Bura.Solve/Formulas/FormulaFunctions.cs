namespace Bura.Solve.Formulas;

/// <summary>The functions that a formula may call.</summary>
internal static class FormulaFunctions
{
    public static Dictionary<string, Func<double, double>> OfOne { get; } = new()
    {
        ["sin"] = Math.Sin,
        ["cos"] = Math.Cos,
        ["tan"] = Math.Tan,
        ["asin"] = Math.Asin,
        ["acos"] = Math.Acos,
        ["atan"] = Math.Atan,
        ["sinh"] = Math.Sinh,
        ["cosh"] = Math.Cosh,
        ["tanh"] = Math.Tanh,
        ["exp"] = Math.Exp,
        ["log"] = Math.Log,
        ["ln"] = Math.Log,
        ["log10"] = Math.Log10,
        ["sqrt"] = Math.Sqrt,
        ["abs"] = Math.Abs,
        ["sign"] = x => double.IsNaN(x) ? x : Math.Sign(x),
        ["floor"] = Math.Floor,
        ["ceil"] = Math.Ceiling,
    };

    public static Dictionary<string, Func<double, double, double>> OfTwo { get; } = new()
    {
        ["min"] = Math.Min,
        ["max"] = Math.Max,
        ["pow"] = Math.Pow,
        ["atan2"] = Math.Atan2,
        ["hypot"] = double.Hypot,
    };

    /// <summary>The longer signs come first, so that &lt;= is not taken for &lt;.</summary>
    public static (string Sign, Func<double, double, bool> Holds)[] Comparisons { get; } =
    [
        ("<=", (a, b) => a <= b),
        (">=", (a, b) => a >= b),
        ("<", (a, b) => a < b),
        (">", (a, b) => a > b),
    ];

    public static string Names => string.Join(", ", OfOne.Keys.Concat(OfTwo.Keys));
}
