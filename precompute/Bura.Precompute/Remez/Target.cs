namespace Bura.Precompute;

/// <summary>A point t of the interval with t^α, both exact to the working precision, and ln t as a double.</summary>
/// <param name="Root">For α = p/m, the number x with t = xᵐ and t^α = xᵖ.</param>
/// <param name="T">t.</param>
/// <param name="Power">t^α.</param>
/// <param name="Log">ln t.</param>
internal sealed record Point(Real Root, Real T, Real Power, double Log);

/// <summary>
/// g(t) = t^α/(1 + q t^α) on [δ, 1] at one working precision. Points are kept as m-th roots, so that no high-precision
/// exponential or logarithm is ever needed.
/// </summary>
internal sealed class Target
{
    private readonly EntrySpecification specification;
    private readonly Real alpha;
    private readonly Real q;
    private readonly double rootOrder;
    private readonly int rootBits;

    public Target(EntrySpecification specification, ExactNumber q, int bits)
    {
        this.specification = specification;
        this.q = Real.From(q, bits);
        Bits = bits;
        alpha = Real.From(specification.Alpha, bits);
        rootOrder = Real.From(specification.Alpha.Denominator, bits).ToDouble();
        rootBits = bits + (int)specification.Alpha.Denominator.GetUnsignedBitLengthAsInt64();
        Upper = At(0);
        Lower = specification.Delta.IsZero ? new Point(0, 0, 0, double.NegativeInfinity) : Locate(Real.From(specification.Delta, bits));
    }

    public int Bits { get; }

    public bool IsRelative => specification.IsRelative;

    public Point Lower { get; }

    public Point Upper { get; }

    public Point At(double log) => FromRoot(Real.Exp(log / rootOrder, rootBits), log);

    /// <summary>Adds <paramref name="step"/> to ln t, however small it is, and brings the point to this precision.</summary>
    public Point Move(Point point, double step) => FromRoot(point.Root.WithBits(rootBits) * Real.Exp(step / rootOrder, rootBits), point.Log + step);

    public Real ValueAt(Point point) => q.Sign == 0 ? point.Power : point.Power / (1 + (q * point.Power));

    public Jet JetAt(Point point)
    {
        Real slope = alpha * point.Power;
        var power = new Jet(point.Power, slope, alpha * slope);
        return q.Sign == 0 ? power : power / new Jet(1 + (q * power.Value), q * power.Slope, q * power.Curvature);
    }

    private Point FromRoot(Real root, double log) =>
        new(root, root.Pow(specification.Alpha.Denominator).WithBits(Bits), root.Pow(specification.Alpha.Numerator).WithBits(Bits), log);

    private Point Locate(Real t)
    {
        Real root = At(t.Log()).Root;
        Real order = Real.From(specification.Alpha.Denominator, rootBits);

        // Newton's method for the m-th root doubles the correct bits at each step.
        for (int correct = 32; correct < Bits; correct *= 2)
        {
            root += root * ((t / root.Pow(specification.Alpha.Denominator)) - 1) / order;
        }

        return FromRoot(root, t.Log()) with { T = t };
    }
}
