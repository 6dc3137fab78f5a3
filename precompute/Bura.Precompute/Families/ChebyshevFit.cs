using PeterO.Numbers;

namespace Bura.Precompute;

/// <summary>Interpolates in α, in enough precision that only the final rounding to a family's units is felt.</summary>
internal sealed class ChebyshevFit
{
    private const int Bits = 192;
    private const int LogBits = 96;

    // Trailing terms this small are rounding noise.
    private const long NegligibleUnits = 1;

    private static readonly Real Ln2 = LogNearOne(2);

    private readonly Real[] abscissae;

    public ChebyshevFit(int count)
    {
        // Chebyshev points rounded to five decimals serve as well as exact ones, and make t^α cheap.
        Alphas = [.. Enumerable.Range(0, count).Select(i => ExactNumber.FromDecimal(EDecimal.Create((long)Math.Round(5e4 * (1 - Math.Cos(Math.PI * (i + 0.5) / count))), -5)))];
        abscissae = [.. Alphas.Select(alpha => Real.From(alpha, Bits).TimesPowerOfTwo(1) - 1)];
    }

    /// <summary>Where the values must be given, ascending.</summary>
    public ExactNumber[] Alphas { get; }

    /// <summary>The logarithm of a positive number, well beyond a family's resolution.</summary>
    public static Real Log(Real value) => LogNearOne(value.TimesPowerOfTwo(-value.Order)) + (Ln2 * value.Order);

    /// <summary>The Chebyshev coefficients of the polynomial through the values, in a family's units.</summary>
    public long[] Series(IEnumerable<Real> values)
    {
        Real[] differences = [.. values.Select(value => value.WithBits(Bits))];
        for (int level = 1; level < differences.Length; level++)
        {
            for (int i = differences.Length - 1; i >= level; i--)
            {
                differences[i] = (differences[i] - differences[i - 1]) / (abscissae[i] - abscissae[i - level]);
            }
        }

        Real[] series = [];
        for (int i = differences.Length - 1; i >= 0; i--)
        {
            series = TimesLinear(series, abscissae[i]);
            series[0] += differences[i];
        }

        Real unitsInOne = Real.From(EInteger.FromInt64(Family.UnitsInOne), Bits);
        long[] units = [.. series.Select(term => (term * unitsInOne).ToDecimal(25).RoundToExponent(0, ERounding.HalfEven).ToInt64Checked())];
        return [.. units.Take(1 + Math.Max(0, Array.FindLastIndex(units, term => Math.Abs(term) > NegligibleUnits)))];
    }

    /// <summary>Multiplies a Chebyshev series by x − root, using 2x T(n) = T(n + 1) + T(|n − 1|).</summary>
    private static Real[] TimesLinear(Real[] series, Real root)
    {
        Real[] product = [.. series.Select(term => -(term * root)), 0];
        for (int n = 0; n < series.Length; n++)
        {
            Real half = series[n].TimesPowerOfTwo(-1);
            product[n + 1] += half;
            product[Math.Abs(n - 1)] += half;
        }

        return product;
    }

    /// <summary>2 atanh((x − 1)/(x + 1)), for x from ½ to 2.</summary>
    private static Real LogNearOne(Real value)
    {
        Real x = value.WithBits(LogBits);
        Real ratio = (x - 1) / (x + 1);
        Real square = ratio * ratio;
        Real sum = 0;
        for (int n = 1; ratio.Sign != 0 && ratio.Order > -LogBits; n += 2)
        {
            sum += ratio / n;
            ratio *= square;
        }

        return sum.TimesPowerOfTwo(1);
    }
}
