namespace Bura.Precompute;

/// <summary>
/// g(t) = t^α/(1 + q t^α) on [δ, 1] at one working precision. Points are kept as m-th roots, so that no high-precision
/// exponential or logarithm is ever needed.
/// </summary>
internal sealed class TargetFunction
{
    // A root that is guessed from a logarithm in doubles has at least so many correct bits.
    private const int GuessedBits = 32;

    private readonly EntrySpecification specification;
    private readonly BigFloat alpha;
    private readonly BigFloat q;
    private readonly double rootOrder;
    private readonly int rootBits;

    public TargetFunction(EntrySpecification specification, ExactNumber q, int bits)
    {
        this.specification = specification;
        this.q = BigFloat.From(q, bits);
        Bits = bits;
        alpha = BigFloat.From(specification.Alpha, bits);
        rootOrder = BigFloat.From(specification.Alpha.Denominator, bits).ToDouble();
        rootBits = bits + (int)specification.Alpha.Denominator.GetUnsignedBitLengthAsInt64();
        Upper = At(0);
        Lower = specification.Delta.IsZero
            ? new Point(0, 0, 0, double.NegativeInfinity)
            : Locate(BigFloat.From(specification.Delta, bits));
    }

    public int Bits { get; }

    public bool IsRelative => specification.IsRelative;

    public Point Lower { get; }

    public Point Upper { get; }

    public Point At(double log) => FromRoot(BigFloat.Exp(log / rootOrder, rootBits), log);

    /// <summary>
    /// Adds <paramref name="step"/> to ln t, however small it is, and brings the point to this precision.
    /// </summary>
    public Point Move(Point point, double step) =>
        FromRoot(point.Root.WithBits(rootBits) * BigFloat.Exp(step / rootOrder, rootBits), point.Log + step);

    public BigFloat ValueAt(Point point) => q.Sign == 0 ? point.Power : point.Power / (1 + (q * point.Power));

    public Jet JetAt(Point point)
    {
        BigFloat slope = alpha * point.Power;
        var power = new Jet(point.Power, slope, alpha * slope);
        return q.Sign == 0 ? power : power / new Jet(1 + (q * power.Value), q * power.Slope, q * power.Curvature);
    }

    private Point FromRoot(BigFloat root, double log) => new(
        root,
        T: root.Pow(specification.Alpha.Denominator).WithBits(Bits),
        Power: root.Pow(specification.Alpha.Numerator).WithBits(Bits),
        log);

    private Point Locate(BigFloat t)
    {
        BigFloat root = At(t.Log()).Root;
        BigFloat order = BigFloat.From(specification.Alpha.Denominator, rootBits);

        // Newton's method for the m-th root doubles the correct bits at each step.
        for (int correct = GuessedBits; correct < Bits; correct *= 2)
        {
            root += root * ((t / root.Pow(specification.Alpha.Denominator)) - 1) / order;
        }

        return FromRoot(root, t.Log()) with { T = t };
    }
}
