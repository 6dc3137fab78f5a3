using PeterO.Numbers;

namespace Bura.Precompute;

/// <summary>The text form of one entry.</summary>
public static class EntryFile
{
    /// <summary>How an entry's file name ends.</summary>
    public const string Extension = ".bura";

    private const string Format = "bura-entry";

    // About twice what the smallest possible error needs. It keeps a damaged file from asking for endless work.
    private const int MaxOperatorDigits = 2000;

    // In the order of EntryKind.
    private static readonly string[] KindWords = ["bura", "ura0", "ura1", "relative"];

    /// <summary>The word for a kind in files: <c>bura</c>, <c>ura0</c>, <c>ura1</c> or <c>relative</c>.</summary>
    public static string KindWord(EntryKind kind) => KindWords[(int)kind];

    /// <summary>The file's text, in ASCII with LF line ends.</summary>
    public static string Write(Entry entry)
    {
        EntrySpecification specification = entry.Specification;
        var text = new DataText(Format);
        void AddList(string key, IEnumerable<EDecimal> values, int digits) =>
            text.AddList(key, values.Select(value => Decimals.Format(value, digits)));

        text.Add("kind", KindWord(specification.Kind));
        text.Add("alpha", specification.Alpha);
        text.Add("q", specification.Q);
        if (specification.Kind == EntryKind.Ura1)
        {
            text.Add("base-q", specification.BaseQ);
        }

        text.Add("delta", specification.Delta);
        text.Add("degree", specification.Degree);
        text.Add("digits", entry.Digits);
        text.Add("operator-digits", entry.OperatorDigits);
        text.Add("error", Decimals.Format(entry.Error, entry.Digits));
        text.Add("c0", Decimals.Format(entry.C0, entry.Digits));
        text.Add("constant", Decimals.Format(entry.Constant, entry.OperatorDigits));
        AddList("shifts", entry.Shifts, entry.OperatorDigits);
        AddList("weights", entry.Weights, entry.OperatorDigits);
        AddList("poles", entry.Poles, entry.Digits);
        AddList("residues", entry.Residues, entry.Digits);
        AddList("zeros", entry.Zeros, entry.Digits);
        AddList("numerator", entry.Numerator, entry.Digits);
        AddList("denominator", entry.Denominator, entry.Digits);
        AddList("extremal-points", entry.ExtremalPoints, entry.Digits);
        if (specification.IsUra)
        {
            AddList("base-points", entry.BasePoints, entry.Digits);
        }

        return text.Finish();
    }

    /// <summary>
    /// Reads a file's text and checks its checksum. For a file from elsewhere, call <see cref="Certificate.Check"/>
    /// too.
    /// </summary>
    /// <exception cref="PrecomputeException">
    /// The file is damaged, edited or of a later version. The message starts with the line.
    /// </exception>
    public static Entry Read(string text)
    {
        var reader = new DataReader(text, Format);
        EntrySpecification specification = ReadSpecification(reader);
        int degree = specification.Degree;
        int digits = reader.Integer("digits", Entry.DefaultDigits, Entry.MaxDigits);
        int operatorDigits = reader.Integer("operator-digits", digits, MaxOperatorDigits);
        var entry = new Entry
        {
            Specification = specification,
            Digits = digits,
            OperatorDigits = operatorDigits,
            Error = reader.Number("error", digits),
            C0 = reader.Number("c0", digits),
            Constant = reader.Number("constant", operatorDigits),
            Shifts = reader.Numbers("shifts", degree, operatorDigits),
            Weights = reader.Numbers("weights", degree, operatorDigits),
            Poles = reader.Numbers("poles", degree, digits),
            Residues = reader.Numbers("residues", degree, digits),
            Zeros = reader.Numbers("zeros", degree, digits),
            Numerator = reader.Numbers("numerator", degree + 1, digits),
            Denominator = reader.Numbers("denominator", degree + 1, digits),
            ExtremalPoints = reader.Numbers("extremal-points", (2 * degree) + 2, digits),
            BasePoints = specification.IsUra ? reader.Numbers("base-points", (2 * degree) + 2, digits) : [],
        };
        reader.Finish();
        DoubleRange.RequireInRange(entry);
        return entry;
    }

    private static EntrySpecification ReadSpecification(DataReader reader)
    {
        int index = Array.IndexOf(KindWords, reader.Word("kind"));
        EntryKind kind = index >= 0 ? (EntryKind)index : throw reader.Unexpected("bura, ura0, ura1 or relative");
        ExactNumber alpha = reader.Exact("alpha");
        ExactNumber q = reader.Exact("q");
        ExactNumber? baseQ = kind == EntryKind.Ura1 ? reader.Exact("base-q") : null;
        ExactNumber delta = reader.Exact("delta");
        int degree = reader.Integer("degree", 1, EntrySpecification.MaxDegree);
        return reader.AtThisLine(() => new EntrySpecification(kind, alpha, q, delta, degree, baseQ));
    }
}
