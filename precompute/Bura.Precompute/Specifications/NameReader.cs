using System.Globalization;

namespace Bura.Precompute;

/// <summary>
/// Reads a type's name from left to right. When it throws, <see cref="Position"/> is the segment at fault.
/// </summary>
internal sealed class NameReader(IReadOnlyList<string> segments)
{
    private const string QRule = "Q and the value of q in three or more digits, such as Q000 or Q050";
    private const string PairRule = "QQ and the hundreds of q0 and q1, each from 1 to 9, such as QQ11";
    private const string DeltaRule = "D0 for delta = 0, or D1 to D300 for a power of ten, such as D8 for 1e-8";
    private const string AlphaRule = "A and two to forty decimals of alpha, such as A50 for 0.5 or A375 for 0.375";
    private const string DegreeRule = "K and the degree, from K1 to K100";

    // The limits of EntrySpecification, as a name spells them.
    private const long LargestQ = 1_000_000_000_000;
    private const int MostDecades = 300;
    private const int MostDecimals = 40;

    public int Position { get; private set; }

    private string? Current => Position < segments.Count ? segments[Position] : null;

    public EntrySpecification Read()
    {
        EntryKind kind = Current switch
        {
            "Ura0" => EntryKind.Ura0,
            "Ura1" => EntryKind.Ura1,
            "Relative" => EntryKind.Relative,
            _ => EntryKind.Bura,
        };
        Position = kind == EntryKind.Bura ? 0 : 1;

        var (q, baseQ) = kind == EntryKind.Ura1 ? ReadPair() : (ReadQ(kind), null);
        ExactNumber delta = ReadDelta(kind);
        ExactNumber alpha = ReadAlpha();
        int degree = ReadDegree();
        Require(Current is null, "Nothing follows the degree. Remove it.");
        return new EntrySpecification(kind, alpha, q, delta, degree, baseQ);
    }

    private static string WithoutLeadingZeros(string digits, int width) => digits.TrimStart('0').PadLeft(width, '0');

    private static long ValueOf(string digits) =>
        long.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out long value) ? value : long.MaxValue;

    private static string WithoutTrailingZeros(string decimals) => decimals.TrimEnd('0').PadRight(2, '0');

    /// <summary>
    /// The cure for decimals with a needless last zero. Their writer may have taken the first digit for the units, as
    /// in A150 for 1.5, so the cure says what each spelling means.
    /// </summary>
    private static string ExplainTrailingZero(string digits)
    {
        string asDecimals = $"0.{digits.TrimEnd('0')}";
        string withUnits = $"{digits[0]}.{digits.Substring(1)}".TrimEnd('0').TrimEnd('.');
        string forDecimals = $"Write A{WithoutTrailingZeros(digits)} for alpha = {asDecimals}";
        return digits[0] == '0'
            ? $"{forDecimals}, or A{WithoutTrailingZeros(digits.Substring(1))} for {withUnits}."
            : $"A name's alpha must be below 1, and the digits are its decimals, so it cannot be {withUnits}: "
                + $"for that, give the exponent to a solver with Bura.AnyAlpha.Families. {forDecimals}.";
    }

    private (ExactNumber Q, ExactNumber? BaseQ) ReadPair()
    {
        string digits = Digits("QQ", PairRule);
        Require(digits.Length == 2 && !digits.Contains("0"), $"Write {PairRule}.");
        Position++;
        int first = digits[0] - '0';
        int second = digits[1] - '0';
        return (ExactNumber.FromInteger(100 * (first + second)), ExactNumber.FromInteger(100 * first));
    }

    private ExactNumber ReadQ(EntryKind kind)
    {
        if (kind == EntryKind.Relative && Current?.StartsWith("Q", StringComparison.Ordinal) != true)
        {
            return ExactNumber.Zero;
        }

        string digits = Digits("Q", kind == EntryKind.Bura ? QRule + "; or Ura0, Ura1 or Relative" : QRule);
        long q = ValueOf(digits);
        Require(q <= LargestQ, "q is at most 1e12.");
        Require(
            q > 0 || kind != EntryKind.Ura0,
            "A 0-URA with q = 0 is the BURA itself. Leave out Ura0, or give a positive q.");
        Require(q > 0 || kind != EntryKind.Relative, "After Relative, q = 0 is not written. Remove this segment.");
        Accept("Q", digits, WithoutLeadingZeros(digits, 3));
        return ExactNumber.FromInteger(q);
    }

    private ExactNumber ReadDelta(EntryKind kind)
    {
        string digits = Digits("D", DeltaRule);
        long exponent = ValueOf(digits);
        Require(exponent <= MostDecades, $"Write {DeltaRule}.");
        Require(
            exponent > 0 || kind != EntryKind.Relative,
            "A relative error cannot be small at t = 0. Give a positive delta, such as D8 for 1e-8.");
        Accept("D", digits, WithoutLeadingZeros(digits, 1));
        return exponent == 0 ? ExactNumber.Zero : ExactNumber.Parse("1e-" + digits);
    }

    private ExactNumber ReadAlpha()
    {
        string digits = Digits("A", AlphaRule);
        string significant = digits.TrimEnd('0');
        Require(significant.Length > 0, $"Alpha must be above 0. Write {AlphaRule}.");
        Require(digits.Length > 1, $"Write A{digits}0 for alpha = 0.{digits}, or A0{digits} for 0.0{digits}.");
        Require(significant.Length <= MostDecimals, $"Write {AlphaRule}.");
        if (digits != WithoutTrailingZeros(digits))
        {
            throw WrongSegment(ExplainTrailingZero(digits));
        }

        Position++;
        return ExactNumber.Parse("0." + digits);
    }

    private int ReadDegree()
    {
        string digits = Digits("K", DegreeRule);
        long degree = ValueOf(digits);
        Require(degree is >= 1 and <= EntrySpecification.MaxDegree, $"Write {DegreeRule}.");
        Accept("K", digits, WithoutLeadingZeros(digits, 1));
        return (int)degree;
    }

    private string Digits(string prefix, string rule)
    {
        string segment = Current
            ?? throw new PrecomputeException(PrecomputeFault.BadName, $"The name ends early. Next comes {rule}.");
        string digits = segment.StartsWith(prefix, StringComparison.Ordinal) ? segment.Substring(prefix.Length) : "";
        Require(digits.Length > 0 && digits.All(c => c is >= '0' and <= '9'), $"Write {rule}.");
        return digits;
    }

    private void Accept(string prefix, string digits, string canonical)
    {
        Require(digits == canonical, $"Write {prefix}{canonical}.");
        Position++;
    }

    private void Require(bool condition, string cure)
    {
        if (!condition)
        {
            throw WrongSegment(cure);
        }
    }

    private PrecomputeException WrongSegment(string cure) =>
        new(PrecomputeFault.BadName, $"The segment {PrecomputeException.Quote(Current!)} is wrong. {cure}");
}
