namespace Bura.Tests;

/// <summary>A number of about 104 bits, as the sum of two doubles. It shares no code with the library.</summary>
internal readonly record struct Quad(double High, double Low = 0)
{
    private static readonly Quad LogTwo = new(0.6931471805599453, 2.3190468138462996e-17);

    public static implicit operator Quad(double value) => new(value);

    public static Quad operator -(Quad x) => new(-x.High, -x.Low);

    public static Quad operator +(Quad x, Quad y)
    {
        var (high, low) = (Sum(x.High, y.High), Sum(x.Low, y.Low));
        var first = Sum(high.High, high.Low + low.High);
        return Sum(first.High, first.Low + low.Low);
    }

    public static Quad operator -(Quad x, Quad y) => x + -y;

    public static Quad operator *(Quad x, Quad y)
    {
        double product = x.High * y.High;
        return Sum(product, Math.FusedMultiplyAdd(x.High, y.High, -product) + ((x.High * y.Low) + (x.Low * y.High)));
    }

    public static Quad operator /(Quad x, Quad y)
    {
        double first = x.High / y.High;
        var rest = x - (y * first);
        double second = rest.High / y.High;
        return Sum(first, second) + ((rest - (y * second)).High / y.High);
    }

    public static Quad Total(IEnumerable<Quad> values) => values.Aggregate(default(Quad), (sum, value) => sum + value);

    public Quad Sqrt()
    {
        Quad root = Math.Sqrt(High);
        return High == 0 ? default : root + ((this - (root * root)) / (2 * root));
    }

    public Quad ScaleB(int exponent) => new(Math.ScaleB(High, exponent), Math.ScaleB(Low, exponent));

    public Quad Exp()
    {
        int twos = (int)Math.Round(High / LogTwo.High);
        Quad rest = this - (LogTwo * twos), term = 1, sum = 1;
        for (int n = 1; n < 28; n++)
        {
            term = term * rest / n;
            sum += term;
        }

        return sum.ScaleB(twos);
    }

    public Quad Log()
    {
        Quad guess = Math.Log(High);
        var excess = (this / guess.Exp()) - 1;
        return guess + excess - (excess * excess / 2);
    }

    public Quad Pow(double power) => (Log() * power).Exp();

    private static Quad Sum(double a, double b)
    {
        double sum = a + b, added = sum - a;
        return new(sum, (a - (sum - added)) + (b - added));
    }
}
