using System.Globalization;

namespace Bura.Precompute;

/// <summary>The text form of one family.</summary>
public static class FamilyFile
{
    /// <summary>How a family's file name ends.</summary>
    public const string Extension = ".family";

    private const string Format = "bura-family";

    /// <summary>Whether the text starts as a family's file does.</summary>
    public static bool IsFamily(string text) => DataReader.StartsWith(text, Format);

    /// <summary>The file's text, in ASCII with LF line ends.</summary>
    public static string Write(Family family)
    {
        var text = new DataText(Format);
        text.Add("decades", family.Decades);
        text.Add("degree", family.Degree);
        text.Add("error", Line(family.Error));
        text.Add("constant", Line(family.Constant));
        for (int j = 0; j < family.Degree; j++)
        {
            text.Add("shift", Line(family.Shifts[j]));
            text.Add("weight", Line(family.Weights[j]));
        }

        return text.Finish();
    }

    /// <summary>Reads a file's text and checks its checksum.</summary>
    /// <exception cref="PrecomputeException">
    /// The file is damaged, edited or of a later version. The message starts with the line.
    /// </exception>
    public static Family Read(string text)
    {
        var reader = new DataReader(text, Format);
        long[] Series(string key) => reader.Integers(reader.Integer(key, 1, Family.MaxTerms));

        int decades = reader.Integer("decades", 1, Family.MaxDecades);
        int degree = reader.Integer("degree", 1, EntrySpecification.MaxDegree);
        long[] error = Series("error");
        long[] constant = Series("constant");
        var shifts = new long[degree][];
        var weights = new long[degree][];
        for (int j = 0; j < degree; j++)
        {
            shifts[j] = Series("shift");
            weights[j] = Series("weight");
        }

        reader.Finish();
        return new Family(decades, error, constant, shifts, weights);
    }

    private static string Line(IReadOnlyList<long> series) =>
        string.Join(" ", series.Prepend(series.Count).Select(term => term.ToString(CultureInfo.InvariantCulture)));
}
