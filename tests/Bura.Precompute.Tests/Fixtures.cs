namespace Bura.Precompute.Tests;

/// <summary>
/// The repository's data, and a slow, plain evaluation of errors that shares nothing with the product.
/// </summary>
internal static class Fixtures
{
    public static EContext Precise { get; } = EContext.ForPrecisionAndRounding(45, ERounding.HalfEven);

    public static string CataloguePath(string name) => Repository.PathTo($"precompute/data/catalogue/{name}.bura");

    public static string ReferencePath(string name) =>
        Repository.PathTo($"tests/Bura.Precompute.Tests/Reference/{name}");

    public static Entry Stored(string name) => EntryFile.Read(File.ReadAllText(CataloguePath(name)));

    public static IEnumerable<string[]> ReferenceRows(string name) =>
        File.ReadLines(ReferencePath(name)).Skip(1).Select(line => line.Split(','));

    public static EntrySpecification Specify(EntryKind kind, string alpha, string q, string delta, int degree) =>
        new(kind, ExactNumber.Parse(alpha), ExactNumber.Parse(q), ExactNumber.Parse(delta), degree);

    public static double RelativeDifference(EDecimal actual, EDecimal expected) =>
        Math.Abs(actual.Subtract(expected).Divide(expected, Precise).ToDouble());

    public static double[] Doubles(IEnumerable<EDecimal> values) => [.. values.Select(value => value.ToDouble())];

    /// <summary>An entry as a program holds it.</summary>
    public static RationalApproximation InDoubles(Entry entry)
    {
        EntrySpecification specification = entry.Specification;
        ErrorMeasure measure = specification.IsRelative ? ErrorMeasure.Relative : ErrorMeasure.Absolute;
        return new(
            new ApproximationView(
                specification.Alpha.ToDouble(),
                specification.Q.ToDouble(),
                specification.Delta.ToDouble(),
                measure,
                entry.ErrorBound,
                entry.Constant.ToDouble(),
                Doubles(entry.Shifts),
                Doubles(entry.Weights)));
    }

    /// <summary>|error| of the doubles at one point, free of rounding.</summary>
    public static double ExactError(RationalApproximation approximation, double point)
    {
        EContext context = EContext.ForPrecisionAndRounding(100, ERounding.HalfEven);
        EFloat t = EFloat.FromDouble(point);
        EFloat r = EFloat.FromDouble(approximation.Constant);
        for (int j = 0; j < approximation.Degree; j++)
        {
            r = r.Add(
                (EFloat.FromDouble(approximation.Weights[j]) * t).Divide(
                    1 + (EFloat.FromDouble(approximation.Shifts[j]) * t), context),
                context);
        }

        EFloat power = t.Pow(EFloat.FromDouble(approximation.Alpha), context);
        EFloat g = power.Divide(1 + (EFloat.FromDouble(approximation.Q) * power), context);
        return Math.Abs(
            (approximation.Measure == ErrorMeasure.Relative ? (r - g).Divide(g, context) : r - g).ToDouble());
    }

    /// <summary>
    /// The largest |error| in doubles over many points, spaced evenly in ln t from <paramref name="lowest"/> to 1.
    /// </summary>
    public static double SampledError(RationalApproximation approximation, double lowest, int samples) =>
        Enumerable.Range(0, samples + 1).Max(i =>
        {
            double t = Math.Pow(lowest, (double)i / samples);
            double g = 1 / (Math.Pow(t, -approximation.Alpha) + approximation.Q);
            return Math.Abs(approximation.Evaluate(t) - g) / (approximation.Measure == ErrorMeasure.Relative ? g : 1);
        });

    /// <summary>
    /// One to three seeded edits: a character changed, inserted or dropped, a stretch repeated or dropped, or the end
    /// cut.
    /// </summary>
    public static string Mutate(string text, Random random)
    {
        const string Alphabet = "0123456789 \n\r\t-+.eE/_,qdakQDAK\0\uFEFF\u0663\u2212\uD800";
        for (int edits = random.Next(1, 4); edits > 0 && text.Length > 0; edits--)
        {
            int at = random.Next(text.Length);
            int length = random.Next(1, Math.Min(80, text.Length - at) + 1);
            string character = Alphabet[random.Next(Alphabet.Length)].ToString();
            text = random.Next(7) switch
            {
                0 or 1 => text.Remove(at, 1).Insert(at, character),
                2 => text.Insert(at, character),
                3 => text.Insert(at, new string('9', length)),
                4 => text.Insert(at, text.Substring(at, length)),
                5 => text.Remove(at, length),
                _ => text[..at],
            };
        }

        return text;
    }
}
