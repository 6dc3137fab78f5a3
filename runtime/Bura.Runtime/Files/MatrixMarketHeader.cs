using System.Text;

namespace Bura.Files;

/// <summary>What the banner and the size line of a Matrix Market file declare.</summary>
/// <param name="IsVector">The object is "vector": entries have no column.</param>
/// <param name="IsCoordinate">Entries carry their indices; otherwise all are listed, column by column.</param>
/// <param name="IsPattern">Entries have no value, and count as 1.</param>
/// <param name="IsSymmetric">One triangle is listed.</param>
internal sealed record MatrixMarketHeader(bool IsVector, bool IsCoordinate, bool IsPattern, bool IsSymmetric)
{
    private const string Example = "%%MatrixMarket matrix coordinate real symmetric";

    public int Rows { get; private init; }

    public int Columns { get; private init; }

    /// <summary>The entries that the file claims to list. Nothing may be allocated on its word alone.</summary>
    public long EntryCount { get; private init; }

    /// <summary>Finds the banner, and reads up to the size line.</summary>
    public static MatrixMarketHeader Read(LineReader lines)
    {
        while (lines.TryRead(out ReadOnlySpan<byte> line))
        {
            if (BannerLine.Matches(line))
            {
                return Read(lines, line);
            }

            if (!Tokens.IsComment(line))
            {
                throw NoBanner(lines, line);
            }
        }

        throw lines.Error(
            $"the file is empty, or holds only comments.",
            $"A Matrix Market file starts with a banner such as '{Example}'.");
    }

    /// <summary>Reads from the banner, which is the current line, up to the size line.</summary>
    public static MatrixMarketHeader Read(LineReader lines, ReadOnlySpan<byte> banner)
    {
        MatrixMarketHeader header = ParseBanner(lines, banner);
        while (lines.TryRead(out ReadOnlySpan<byte> line))
        {
            if (!Tokens.IsComment(line))
            {
                return header.WithSizes(lines, line);
            }
        }

        throw lines.Error($"the file is cut short: it ends before the size line. Copy or write it again.");
    }

    private static MatrixMarketHeader ParseBanner(LineReader lines, ReadOnlySpan<byte> banner)
    {
        string[] words = BannerLine.Words(banner);
        if (words is not ["matrixmarket", string kind, string format, string field, string symmetry, ..])
        {
            throw lines.Error(
                $"the banner {LineReader.Quote(banner)} is misspelt or cut short.",
                $"It needs five words, as in '{Example}'.");
        }

        Expect(lines, "object", kind, "matrix", "vector");
        Expect(lines, "format", format, "coordinate", "array");
        if (field == "complex")
        {
            throw lines.Error(
                $"the values are complex, and only real ones can be used.",
                "If the imaginary parts are zero, save the real parts.");
        }

        if (symmetry == "skew-symmetric")
        {
            throw lines.Error(
                $"the matrix is skew-symmetric, so it cannot be positive definite.", "Give a symmetric matrix.");
        }

        Expect(lines, "field", field is "double" or "unsigned-integer" ? "real" : field, "real", "integer", "pattern");
        Expect(lines, "symmetry", symmetry, "general", "symmetric", "hermitian");
        var header = new MatrixMarketHeader(
            IsVector: kind == "vector",
            IsCoordinate: format == "coordinate",
            IsPattern: field == "pattern",
            IsSymmetric: symmetry != "general");
        return header switch
        {
            { IsPattern: true, IsCoordinate: false } =>
                throw lines.Error($"an array cannot be a pattern. Declare it real, or coordinate."),
            { IsVector: true, IsSymmetric: true } =>
                throw lines.Error($"a vector cannot be {symmetry}. Declare it general."),
            _ => header,
        };
    }

    private static void Expect(LineReader lines, string role, string word, params string[] choices)
    {
        if (!choices.Contains(word))
        {
            string quoted = LineReader.Quote(Encoding.UTF8.GetBytes(word));
            throw lines.Error($"the banner's {role} {quoted} is unknown. Use {string.Join(" or ", choices)}.");
        }
    }

    private static InvalidInputException NoBanner(LineReader lines, ReadOnlySpan<byte> line)
    {
        InvalidInputException missing = lines.Error(
            $"{LineReader.Quote(line)} comes before any Matrix Market banner.",
            $"Start the file with one such as '{Example}'.");

        // The third line of a Harwell-Boeing or Rutherford-Boeing file starts with a type such as RSA; its title may be
        // blank.
        while (lines.Number < 3 && lines.TryRead(out line))
        {
            if (BannerLine.Words(line) is [string type, _, _, _, ..] && IsBoeingType(type))
            {
                return lines.Error(
                    $"this is a Harwell-Boeing or Rutherford-Boeing file.",
                    "Convert it to Matrix Market, or download that form of the matrix.");
            }
        }

        return missing;
    }

    // Its letters give the kind of values, the symmetry, and whether the matrix is assembled or in elements.
    private static bool IsBoeingType(string word) =>
        word is ['r' or 'c' or 'p' or 'i' or 'q', 's' or 'u' or 'h' or 'z' or 'r', 'a' or 'e'];

    private static int ReadCount(LineReader lines, scoped ref ReadOnlySpan<byte> rest, string role, int least, int most)
    {
        double count = new FieldReader(lines).ReadWholeNumber(ref rest, role);
        return count >= least && count <= most
            ? (int)count
            : throw lines.Error(
                $"the {role} is {count}, outside the limits of {least} to {most}.", "Correct the size line.");
    }

    private MatrixMarketHeader WithSizes(LineReader lines, ReadOnlySpan<byte> line)
    {
        int rows = ReadCount(lines, ref line, "number of rows", 1, SymmetricMatrix.MaxSize);
        int columns = IsVector ? 1 : ReadCount(lines, ref line, "number of columns", 1, SymmetricMatrix.MaxSize);
        long arrayEntries = IsSymmetric ? rows * (rows + 1L) / 2 : (long)rows * columns;
        long entries = IsCoordinate
            ? ReadCount(lines, ref line, "number of entries", 0, SymmetricMatrix.MaxEntryCount)
            : arrayEntries;
        line = Tokens.SkipBlanks(line);
        if (!line.IsEmpty && !Tokens.IsComment(line))
        {
            throw lines.Error(
                $"the size line has {LineReader.Quote(line)} left over.",
                "Check the banner: only the coordinate format gives a number of entries.");
        }

        if (IsSymmetric && rows != columns)
        {
            throw lines.Error(
                $"the matrix is declared symmetric but is not square: {rows} by {columns}.",
                "Correct the size line, or declare it general.");
        }

        return this with { Rows = rows, Columns = columns, EntryCount = entries };
    }
}
