using PeterO.Numbers;

namespace Bura.Precompute;

/// <summary>Interpolates in α, in enough precision that only the final rounding to a family's units is felt.</summary>
internal sealed class ChebyshevFit
{
    // A family resolves 57 bits. Divided differences cancel many more, and a logarithm only a few.
    private const int Bits = 192;
    private const int LogBits = 96;

    // A term has up to 19 digits in a family's units. The others decide its rounding.
    private const int TermDigits = 25;

    // Trailing terms this small are rounding noise.
    private const long NegligibleUnits = 1;

    private static readonly BigFloat Ln2 = LogNearOne(2);

    private readonly BigFloat[] abscissae;

    public ChebyshevFit(int count)
    {
        Alphas = [.. Enumerable.Range(0, count).Select(i => RoundedPoint(i, count))];
        abscissae = [.. Alphas.Select(alpha => BigFloat.From(alpha, Bits).TimesPowerOfTwo(1) - 1)];
    }

    /// <summary>Where the values must be given, ascending.</summary>
    public ExactNumber[] Alphas { get; }

    /// <summary>The logarithm of a positive number, well beyond a family's resolution.</summary>
    public static BigFloat Log(BigFloat value) => LogNearOne(value.TimesPowerOfTwo(-value.Order)) + (Ln2 * value.Order);

    /// <summary>The Chebyshev coefficients of the polynomial through the values, in a family's units.</summary>
    public long[] Series(IEnumerable<BigFloat> values)
    {
        BigFloat[] differences = [.. values.Select(value => value.WithBits(Bits))];
        for (int level = 1; level < differences.Length; level++)
        {
            for (int i = differences.Length - 1; i >= level; i--)
            {
                differences[i] = (differences[i] - differences[i - 1]) / (abscissae[i] - abscissae[i - level]);
            }
        }

        BigFloat[] series = [];
        for (int i = differences.Length - 1; i >= 0; i--)
        {
            series = TimesLinear(series, abscissae[i]);
            series[0] += differences[i];
        }

        BigFloat unitsInOne = BigFloat.From(EInteger.FromInt64(Family.UnitsInOne), Bits);
        long[] units = [.. series.Select(term => NearestInteger(term * unitsInOne))];
        return [.. units.Take(1 + Math.Max(0, Array.FindLastIndex(units, term => Math.Abs(term) > NegligibleUnits)))];
    }

    /// <summary>Chebyshev points rounded to five decimals serve as well as exact ones, and make t^α cheap.</summary>
    private static ExactNumber RoundedPoint(int index, int count)
    {
        double point = (1 - Math.Cos(Math.PI * (index + 0.5) / count)) / 2;
        return ExactNumber.FromDecimal(EDecimal.Create((long)Math.Round(point * 1e5), -5));
    }

    private static long NearestInteger(BigFloat value) =>
        value.ToDecimal(TermDigits).RoundToExponent(0, ERounding.HalfEven).ToInt64Checked();

    /// <summary>Multiplies a Chebyshev series by x − root, using 2x T(n) = T(n + 1) + T(|n − 1|).</summary>
    private static BigFloat[] TimesLinear(BigFloat[] series, BigFloat root)
    {
        BigFloat[] product = [.. series.Select(term => -(term * root)), 0];
        for (int n = 0; n < series.Length; n++)
        {
            BigFloat half = series[n].TimesPowerOfTwo(-1);
            product[n + 1] += half;
            product[Math.Abs(n - 1)] += half;
        }

        return product;
    }

    /// <summary>2 atanh((x − 1)/(x + 1)), for x from ½ to 2.</summary>
    private static BigFloat LogNearOne(BigFloat value)
    {
        BigFloat x = value.WithBits(LogBits);
        BigFloat ratio = (x - 1) / (x + 1);
        BigFloat square = ratio * ratio;
        BigFloat sum = 0;
        for (int n = 1; ratio.Sign != 0 && ratio.Order > -LogBits; n += 2)
        {
            sum += ratio / n;
            ratio *= square;
        }

        return sum.TimesPowerOfTwo(1);
    }
}
